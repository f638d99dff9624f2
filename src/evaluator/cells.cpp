#include "evaluator/cells.h"

#include <cstring>

#include "runtime/strided_array.h"

namespace lanewise {
namespace {

template <class T>
void write_parts(Cell& cell, T first, T second = 0) {
  std::memcpy(cell.bytes, &first, sizeof(T));
  std::memcpy(cell.bytes + sizeof(T), &second, sizeof(T));
}

/// The first two values of type T in `cell`.
template <class T>
void read_parts(const Cell& cell, double* words) {
  T parts[2];
  std::memcpy(parts, cell.bytes, sizeof parts);
  words[0] = parts[0];
  words[1] = parts[1];
}

}  // namespace

void decode_cell(DType dtype, const double* words, Cell& cell) {
  switch (dtype) {
    case DType::kFloat64:
    case DType::kComplex128: return write_parts(cell, words[0], words[1]);
    case DType::kFloat32:
    case DType::kComplex64:
      return write_parts(cell, static_cast<float>(words[0]), static_cast<float>(words[1]));
    case DType::kInt64:
    case DType::kUint64: return write_parts<uint32_t>(cell, to_integer(words[0]), to_integer(words[1]));
    // Every target is little-endian, so a narrower integer is the first bytes of this one.
    default: return write_parts(cell, to_integer(words[0]));
  }
}

void encode_cell(DType dtype, const Cell& cell, double* words) {
  switch (dtype) {
    case DType::kFloat64:
    case DType::kComplex128: return read_parts<double>(cell, words);
    case DType::kFloat32:
    case DType::kComplex64: return read_parts<float>(cell, words);
    case DType::kInt8: return read_parts<int8_t>(cell, words);
    case DType::kInt16: return read_parts<int16_t>(cell, words);
    case DType::kInt32: return read_parts<int32_t>(cell, words);
    case DType::kBool:
    case DType::kUint8: return read_parts<uint8_t>(cell, words);
    case DType::kUint16: return read_parts<uint16_t>(cell, words);
    case DType::kUint32:
    case DType::kInt64:
    case DType::kUint64: return read_parts<uint32_t>(cell, words);
  }
}

}  // namespace lanewise
