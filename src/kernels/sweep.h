// The one loop of every element-wise kernel.
#pragma once

#include "kernels/element_types.h"

namespace lanewise::LANEWISE_NAMESPACE {
namespace {

template <class T, size_t kCount>
LANEWISE_INLINE void repeat(void* buffer, const void* element) {
  if constexpr (kIsPair<T>) {
    using S = Native<decltype(T::re)>;
    const T value = *static_cast<const T*>(element);
    const Vec<S> re = broadcast<S>(value.re);
    const Vec<S> im = broadcast<S>(value.im);
    for (size_t i = 0; i < 2 * kCount; i += 2 * S::kLanes) {
      store(static_cast<typename S::Base*>(buffer) + i, interleave_low(re, im));
      store(static_cast<typename S::Base*>(buffer) + i + S::kLanes, interleave_high(re, im));
    }
  } else {
    const auto value = broadcast<Native<T>>(*static_cast<const T*>(element));
    for (size_t i = 0; i < kCount; i += kLanesOf<T>) store(static_cast<T*>(buffer) + i, value);
  }
}

/// Reads an operand a granule at a time. A scalar is repeated once into a buffer on which the cursor then
/// stays, so that one loop serves every mix of arrays and scalars.
template <class T, size_t kGranule>
struct Cursor {
  struct Buffer {
    alignas(64) T elements[kGranule];
  };

  const T* at;
  size_t step;

  [[gnu::always_inline]] Cursor(const void* operand, bool is_scalar, Buffer& buffer)
      : at(is_scalar ? buffer.elements : static_cast<const T*>(operand)), step(is_scalar ? 0 : kGranule) {
    if (is_scalar) repeat<T, kGranule>(buffer.elements, operand);
  }

  [[gnu::always_inline]] const T* next() {
    const T* granule = at;
    at += step;
    return granule;
  }
};

/// Body has the element types `Out` and `In`, `kArity`, `kGranule`, and `run(Out*, const In*...)` for a
/// granule. The first operand may have a type of its own.
template <class Body, class First = typename Body::In>
void sweep(void* out, const void* const* in, unsigned scalars, size_t count) {
  static_assert(Body::kGranule <= kMaxGranule);
  using FirstCursor = Cursor<First, Body::kGranule>;
  using OtherCursor = Cursor<typename Body::In, Body::kGranule>;
  auto* to = static_cast<typename Body::Out*>(out);
  const auto* const end = to + count;
  typename FirstCursor::Buffer first_buffer;
  FirstCursor a(in[0], scalars & 1, first_buffer);
  if constexpr (Body::kArity == 1) {
    for (; to < end; to += Body::kGranule) Body::run(to, a.next());
  } else {
    typename OtherCursor::Buffer buffers[Body::kArity - 1];
    OtherCursor b(in[1], scalars & 2, buffers[0]);
    if constexpr (Body::kArity == 2) {
      for (; to < end; to += Body::kGranule) Body::run(to, a.next(), b.next());
    } else {
      OtherCursor c(in[2], scalars & 4, buffers[1]);
      for (; to < end; to += Body::kGranule) Body::run(to, a.next(), b.next(), c.next());
    }
  }
}

template <class Body, class First = typename Body::In>
constexpr ElementKernel kernel_of(DType result, bool is_costly = false) {
  return {sweep<Body, First>, Body::kGranule, Body::kArity, result, is_costly};
}

}  // namespace
}  // namespace lanewise::LANEWISE_NAMESPACE
