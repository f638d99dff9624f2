// Copies between a caller's matrix and a packed panel, by vectors where either its rows or its columns are
// contiguous.
#include "kernels/solvers/packed_panel.h"

#include "kernels/transposition.h"

namespace lanewise::LANEWISE_NAMESPACE::solvers {
namespace {

enum class Way : uint8_t { kIn, kOut };

template <Way kWay, class E>
LANEWISE_INLINE void move_elements(PackedPanel<E> panel, const Panel& a, size_t row, size_t from) {
  const Line<E> line = panel[row];
  for (size_t j = from; j < a.cols; j++) {
    if constexpr (kWay == Way::kIn)
      line.set(j, at<E>(a, row, j));
    else
      at<E>(a, row, j) = line.get(j);
  }
}

template <Way kWay, class E>
LANEWISE_INLINE void move_vector(Line<E> line, size_t j, RealOf<E>* memory) {
  using S = Native<RealOf<E>>;
  if constexpr (!kIsPair<E>) {
    if constexpr (kWay == Way::kIn)
      line.write(j, {load<S>(memory)});
    else
      store(memory, line.read(j).re);
  } else if constexpr (kWay == Way::kIn) {
    const Vec<S> low = load<S>(memory), high = load<S>(memory + S::kLanes);
    line.write(j, {deinterleave_even(low, high), deinterleave_odd(low, high)});
  } else {
    const Lanes<E> values = line.read(j);
    store(memory, interleave_low(values.re, values.im));
    store(memory + S::kLanes, interleave_high(values.re, values.im));
  }
}

/// Moves whole squares between `count` planes and the `length` contiguous runs that cross them.
template <Way kWay, class T>
void move_squares(T* planes, ptrdiff_t plane, ptrdiff_t count, T* runs, ptrdiff_t run, ptrdiff_t length) {
  constexpr auto kSide = static_cast<ptrdiff_t>(kSquareSide<T>);
  for (ptrdiff_t j = 0; j < length; j += kSide) {
    for (ptrdiff_t i = 0; i < count; i += kSide) {
      if constexpr (kWay == Way::kIn)
        transpose_square(planes + i * plane + j, plane, runs + j * run + i, run);
      else
        transpose_square(runs + j * run + i, run, planes + i * plane + j, plane);
    }
  }
}

template <Way kWay, class E>
LANEWISE_INLINE void move(PackedPanel<E> panel, const Panel a) {
  // The corner of `a` that is moved by vectors.
  size_t rows = 0;
  const size_t cols = a.cols - a.cols % kWidth<E>;
  if (cols > 0 && a.col_stride == 1) {
    for (; rows < a.rows; rows++) {
      for (size_t j = 0; j < cols; j += kWidth<E>) move_vector<kWay>(panel[rows], j, &at<E>(a, rows, j).re);
    }
  } else if constexpr (kTransposes<RealOf<E>>) {
    if (cols > 0 && (a.row_stride == 1 || (a.row_stride == -1 && !kIsPair<E>))) {
      // The two parts of a complex element go to neighbouring planes, so they are transposed as reals.
      rows = a.rows - a.rows * kParts<E> % kSquareSide<RealOf<E>> / kParts<E>;
      const size_t first = a.row_stride == 1 || rows == 0 ? 0 : rows - 1;
      move_squares<kWay>(panel[first].data, panel.plane * a.row_stride,
                         static_cast<ptrdiff_t>(rows) * kParts<E>, &at<E>(a, first, 0).re,
                         a.col_stride * kParts<E>, static_cast<ptrdiff_t>(cols));
    }
  }
  for (size_t row = 0; row < a.rows; row++) move_elements<kWay>(panel, a, row, row < rows ? cols : 0);
}

}  // namespace

template <class E>
void pack(PackedPanel<E> panel, const Panel& source) {
  move<Way::kIn>(panel, source);
}

template <class E>
void unpack(PackedPanel<E> panel, const Panel& target) {
  move<Way::kOut>(panel, target);
}

#define LANEWISE_INSTANTIATE(enumerator, E)         \
  template void pack(PackedPanel<E>, const Panel&); \
  template void unpack(PackedPanel<E>, const Panel&);
LANEWISE_FLOAT_DTYPES(LANEWISE_INSTANTIATE)
LANEWISE_COMPLEX_DTYPES(LANEWISE_INSTANTIATE)

}  // namespace lanewise::LANEWISE_NAMESPACE::solvers
