// The packed panel: the padded copy on which a solver's kernel computes, whatever the strides of the caller's
// matrix. A line of it is one row or column, with the real and imaginary parts apart.
#pragma once

#include "kernels/solver_table.h"
#include "kernels/solvers/numbers.h"

namespace lanewise::LANEWISE_NAMESPACE::solvers {

/// A kernel takes this many vectors of elements at a time, which fill four registers.
template <class E>
constexpr size_t kGroup = 4 / kParts<E>;
template <class E>
constexpr size_t kStep = kGroup<E>* kWidth<E>;

/// Contiguous real parts, and `plane` further on the imaginary ones.
template <class E>
struct Line {
  using T = RealOf<E>;
  T* data;
  ptrdiff_t plane;

  [[gnu::always_inline]] Element<E> get(size_t i) const {
    if constexpr (kIsPair<E>)
      return {data[i], (data + plane)[i]};
    else
      return {data[i]};
  }

  [[gnu::always_inline]] void set(size_t i, Element<E> value) const {
    data[i] = value.re;
    if constexpr (kIsPair<E>) (data + plane)[i] = value.im;
  }

  [[gnu::always_inline]] Lanes<E> read(size_t i) const {
    if constexpr (kIsPair<E>)
      return {load<Native<T>>(data + i), load<Native<T>>(data + plane + i)};
    else
      return {load<Native<T>>(data + i)};
  }

  [[gnu::always_inline]] void write(size_t i, Lanes<E> values) const {
    store(data + i, values.re);
    if constexpr (kIsPair<E>) store(data + plane + i, values.im);
  }
};

/// Lines at equal distances.
template <class E>
struct PackedPanel {
  RealOf<E>* data;
  ptrdiff_t plane;

  [[gnu::always_inline]] Line<E> operator[](size_t line) const {
    return {data + static_cast<ptrdiff_t>(line) * kParts<E> * plane, plane};
  }
};

/// Copies each row of `source` to the start of a line.
template <class E>
void pack(PackedPanel<E> panel, const Panel& source);

/// Copies the start of each line to a row of `target`.
template <class E>
void unpack(PackedPanel<E> panel, const Panel& target);

/// Lines of `length` in `workspace`, which are uninitialized. At least a whole step of zeros follows each.
template <class E>
static PackedPanel<E> padded_panel(size_t lines, size_t length, void* workspace) {
  static_assert(3 * kStep<E> <= kMaxLinePadding);
  const size_t steps = (length + kStep<E> - 1) / kStep<E> + 1;
  // An odd number of steps spreads the lines over the sets of the cache.
  const PackedPanel<E> panel = {static_cast<RealOf<E>*>(workspace),
                                static_cast<ptrdiff_t>((steps | 1) * kStep<E>)};
  for (size_t line = 0; line < lines; line++) {
    LANEWISE_UNROLL for (size_t g = 0; g < 2 * kGroup<E>; g++) {
      panel[line].write((steps - 2) * kStep<E> + g * kWidth<E>, zeros<E>());
    }
  }
  return panel;
}

/// A padded panel that holds the rows of `source`.
template <class E>
LANEWISE_INLINE PackedPanel<E> padded_copy(const Panel& source, void* workspace) {
  const PackedPanel<E> panel = padded_panel<E>(source.rows, source.cols, workspace);
  pack(panel, source);
  return panel;
}

LANEWISE_INLINE size_t smaller(size_t a, size_t b) { return a < b ? a : b; }

LANEWISE_INLINE Panel transposed(const Panel& a) {
  return {{a.cols, a.rows, a.col_stride, a.row_stride}, a.origin};
}

template <class E>
LANEWISE_INLINE Element<E>& at(const Panel& a, size_t i, size_t j) {
  return static_cast<Element<E>*>(
      a.origin)[static_cast<ptrdiff_t>(i) * a.row_stride + static_cast<ptrdiff_t>(j) * a.col_stride];
}

/// At most `count` columns of `a`, from `first`.
template <class E>
LANEWISE_INLINE Panel columns_of(const Panel& a, size_t first, size_t count) {
  return {{a.rows, smaller(count, a.cols - first), a.row_stride, a.col_stride}, &at<E>(a, 0, first)};
}

/// Lets `change(i, group)` alter each step of a padded line, and keeps what it does from `from` to below
/// `to`.
template <class E, class Change>
LANEWISE_INLINE void update(Line<E> line, size_t from, size_t to, Change change) {
  using S = Native<RealOf<E>>;
  for (size_t i = from - from % kStep<E>; i < to; i += kStep<E>) {
    Lanes<E> group[kGroup<E>];
    LANEWISE_UNROLL for (size_t g = 0; g < kGroup<E>; g++) group[g] = line.read(i + g * kWidth<E>);
    change(i, group);
    if (i < from || i + kStep < E >> to) {
      LANEWISE_UNROLL for (size_t g = 0; g < kGroup<E>; g++) {
        const size_t start = i + g * kWidth<E>;
        const Mask<S> inside =
            mask_and_not(first_n<S>(to - smaller(start, to)), first_n<S>(from - smaller(start, from)));
        const Lanes<E> old = line.read(start);
        group[g].re = select(inside, group[g].re, old.re);
        if constexpr (kIsPair<E>) group[g].im = select(inside, group[g].im, old.im);
      }
    }
    LANEWISE_UNROLL for (size_t g = 0; g < kGroup<E>; g++) line.write(i + g * kWidth<E>, group[g]);
  }
}

/// Takes line k times `coefficients[k]` from line `target`, for each k below it in turn.
template <class E, bool kRoundsProducts = false>
static void subtract_earlier_lines(PackedPanel<E> panel, size_t target, const Element<E>* coefficients,
                                   size_t from, size_t to) {
  if (target == 0 || from == to) return;
  update(
      panel[target], from, to, [&](size_t i, Lanes<E> * group) __attribute__((always_inline)) {
        for (size_t k = 0; k < target; k++) {
          const Lanes<E> coefficient = spread(coefficients[k]);
          LANEWISE_UNROLL for (size_t g = 0; g < kGroup<E>; g++) {
            const Lanes<E> x = panel[k].read(i + g * kWidth<E>);
            group[g] = kRoundsProducts ? minus_rounded_product(group[g], x, coefficient)
                                       : minus_product(group[g], x, coefficient);
          }
        }
      });
}

template <class E>
static void divide(Line<E> line, Element<E> by, size_t from, size_t to) {
  if (from == to) return;
  const Divisor<E> divisor(by);
  update(
      line, from, to, [&](size_t, Lanes<E> * group) __attribute__((always_inline)) {
        LANEWISE_UNROLL for (size_t g = 0; g < kGroup<E>; g++) group[g] = divisor.into(group[g]);
      });
}

}  // namespace lanewise::LANEWISE_NAMESPACE::solvers
