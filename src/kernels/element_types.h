// The C++ type of each dtype's elements, and the ways from one to the other.
#pragma once

#include "kernels/target.h"
#include "lanewise/opcodes.h"

namespace lanewise::LANEWISE_NAMESPACE {

/// A complex element as it lies in memory.
template <class T>
struct Pair {
  T re, im;
};

template <class T>
constexpr bool kIsPair = false;
template <class T>
constexpr bool kIsPair<Pair<T>> = true;

/// Each calls X(enumerator, type). The list of each kind is generated from the records in lib/core/dtype.ts.
#define LANEWISE_INTEGER_DTYPES(X) LANEWISE_SIGNED_DTYPES(X) LANEWISE_UNSIGNED_DTYPES(X)
#define LANEWISE_NUMBER_DTYPES(X) LANEWISE_INTEGER_DTYPES(X) LANEWISE_FLOAT_DTYPES(X)

// Compilers disagree on the linkage of a constant's specialisations outside an unnamed namespace.
namespace {

template <class T>
constexpr DType kDTypeOf = DType::kBool;

#define LANEWISE_DTYPE_OF(enumerator, Type) \
  template <>                               \
  [[maybe_unused]] constexpr DType kDTypeOf<Type> = DType::enumerator;
LANEWISE_NUMBER_DTYPES(LANEWISE_DTYPE_OF)
LANEWISE_COMPLEX_DTYPES(LANEWISE_DTYPE_OF)
#undef LANEWISE_DTYPE_OF

}  // namespace

/// A case of a switch on a dtype, which returns `visit.operator()<Type>()`.
#define LANEWISE_VISIT_DTYPE(enumerator, Type) \
  case DType::enumerator: return visit.template operator()<Type>();

/// Calls `visit` with the type of an integer or float dtype. Any other gives an empty Result.
template <class Result, class Visit>
LANEWISE_INLINE Result with_number_type(DType dtype, Visit visit) {
  switch (dtype) {
    LANEWISE_NUMBER_DTYPES(LANEWISE_VISIT_DTYPE)
    default: return Result();
  }
}

/// Calls `visit` with a type of `bytes` bytes, for kernels that only move elements.
template <class Visit>
LANEWISE_INLINE auto with_type_of_size(size_t bytes, Visit visit) {
  switch (bytes) {
    case 1: return visit.template operator()<uint8_t>();
    case 2: return visit.template operator()<uint16_t>();
    case 4: return visit.template operator()<uint32_t>();
    case 8: return visit.template operator()<uint64_t>();
    default: return visit.template operator()<Pair<uint64_t>>();
  }
}

}  // namespace lanewise::LANEWISE_NAMESPACE
