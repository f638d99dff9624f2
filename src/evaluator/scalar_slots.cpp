#include "evaluator/scalar_slots.h"

#include <cstring>

#include "runtime/strided_array.h"

namespace lanewise {
namespace {

template <class T>
void write_parts(ScalarSlot& slot, T first, T second = 0) {
  std::memcpy(slot.bytes, &first, sizeof(T));
  std::memcpy(slot.bytes + sizeof(T), &second, sizeof(T));
}

/// The first two values of type T in `slot`.
template <class T>
void read_parts(const ScalarSlot& slot, double* words) {
  T parts[2];
  std::memcpy(parts, slot.bytes, sizeof parts);
  words[0] = parts[0];
  words[1] = parts[1];
}

}  // namespace

void decode_slot(DType dtype, const double* words, ScalarSlot& slot) {
  switch (dtype) {
    case DType::kFloat64:
    case DType::kComplex128: return write_parts(slot, words[0], words[1]);
    case DType::kFloat32:
    case DType::kComplex64:
      return write_parts(slot, static_cast<float>(words[0]), static_cast<float>(words[1]));
    case DType::kInt64:
    case DType::kUint64: return write_parts<uint32_t>(slot, to_integer(words[0]), to_integer(words[1]));
    // Every target is little-endian, so a narrower integer is the first bytes of this one.
    default: return write_parts(slot, to_integer(words[0]));
  }
}

void encode_slot(DType dtype, const ScalarSlot& slot, double* words) {
  switch (dtype) {
    case DType::kFloat64:
    case DType::kComplex128: return read_parts<double>(slot, words);
    case DType::kFloat32:
    case DType::kComplex64: return read_parts<float>(slot, words);
    case DType::kInt8: return read_parts<int8_t>(slot, words);
    case DType::kInt16: return read_parts<int16_t>(slot, words);
    case DType::kInt32: return read_parts<int32_t>(slot, words);
    case DType::kBool:
    case DType::kUint8: return read_parts<uint8_t>(slot, words);
    case DType::kUint16: return read_parts<uint16_t>(slot, words);
    case DType::kUint32:
    case DType::kInt64:
    case DType::kUint64: return read_parts<uint32_t>(slot, words);
  }
}

}  // namespace lanewise
