// Scalars cross from JavaScript as two float64s each, as lib/backend/cells.ts describes.
#pragma once

#include "kernels/kernel_table.h"

namespace lanewise {

constexpr size_t kCellWords = 2;

/// Throws Refusal for an integer that is not one.
void decode_cell(DType dtype, const double* words, Cell& cell);

void encode_cell(DType dtype, const Cell& cell, double* words);

}  // namespace lanewise
