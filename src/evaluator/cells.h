// Scalars cross from JavaScript as two float64s each, as lib/backend/common/scalar-slots.ts describes.
#pragma once

#include <cstring>

#include "kernels/kernel_table.h"

namespace lanewise {

constexpr size_t kCellWords = 2;

/// Throws Refusal for an integer that is not one.
void decode_cell(DType dtype, const double* words, Cell& cell);

void encode_cell(DType dtype, const Cell& cell, double* words);

/// As decode_cell, for a value that needs only its first word.
inline void decode_number(DType dtype, double number, Cell& cell) {
  if (dtype == DType::kFloat64) {
    std::memcpy(cell.bytes, &number, sizeof number);
  } else {
    const double words[kCellWords] = {number};
    decode_cell(dtype, words, cell);
  }
}

}  // namespace lanewise
