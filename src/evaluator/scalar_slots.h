// Scalars cross from JavaScript as two float64s each, as lib/backend/common/scalar-slots.ts describes.
#pragma once

#include <cstring>

#include "kernels/kernel_table.h"

namespace lanewise {

constexpr size_t kSlotWords = 2;

/// Throws Refusal for an integer that is not one.
void decode_slot(DType dtype, const double* words, ScalarSlot& slot);

void encode_slot(DType dtype, const ScalarSlot& slot, double* words);

/// As decode_slot, for a value that needs only its first word.
inline void decode_number(DType dtype, double number, ScalarSlot& slot) {
  if (dtype == DType::kFloat64) {
    std::memcpy(slot.bytes, &number, sizeof number);
  } else {
    const double words[kSlotWords] = {number};
    decode_slot(dtype, words, slot);
  }
}

}  // namespace lanewise
