// A band or a packed triangle times a vector, as BLAS gbmv, sbmv, spmv and tpmv: along the rows of a wide
// one, and along the diagonals of a narrow one.
#pragma once

#include "kernels/bands/access.h"

namespace lanewise::LANEWISE_NAMESPACE::bands {

/// The rows that share each load of a vector's elements.
template <class E>
constexpr ptrdiff_t kGroup = kIsPair<E> ? 2 : 4;

/// How far ahead short rows are fetched.
template <class E>
constexpr ptrdiff_t kValuesAhead = 4096 / sizeof(RealOf<E>);

/// Which sums a sweep forms, and how.
struct Mode {
  bool has_row_sums;
  bool has_column_sums;
  bool is_hermitian = false;
  bool subtracts = false;
};

/// Sweeps the columns `window` of `kRows` rows from `top`. Vectors take the columns that all of them store.
template <class E, Mode kMode, ptrdiff_t kRows>
LANEWISE_INLINE void sweep_group(const Band& a, ptrdiff_t top, Interval window, const BandSweep& vectors) {
  const auto* const x = static_cast<const Element<E>*>(vectors.x);
  auto* const column_sums = static_cast<Element<E>*>(vectors.column_sums);
  const auto with_sign = [](Element<E> value) { return kMode.subtracts ? negated(value) : value; };
  Row<E> rows[kRows];
  Element<E> coefficients[kRows] = {};
  Lanes<E> spread_coefficients[kRows];
  Lanes<E> dots[kRows];
  LANEWISE_UNROLL for (ptrdiff_t r = 0; r < kRows; r++) {
    rows[r] = row_of<E>(a, top + r);
    if (kMode.has_column_sums)
      coefficients[r] = with_sign(static_cast<const Element<E>*>(vectors.y)[top + r]);
    spread_coefficients[r] = spread(coefficients[r]);
    dots[r] = zeros<E>();
  }

  // `keep` chooses between the new value of a sum and the old one.
  const auto add_vectors = [&](ptrdiff_t j, auto keep) __attribute__((always_inline)) {
    const Lanes<E> factors = kMode.has_row_sums ? read<E>(x + j) : zeros<E>();
    const Lanes<E> earlier = kMode.has_column_sums ? read<E>(column_sums + j) : zeros<E>();
    Lanes<E> sums = earlier;
    LANEWISE_UNROLL for (ptrdiff_t r = 0; r < kRows; r++) {
      const Lanes<E> values = read<E>(&rows[r][j]);
      if (kMode.has_row_sums) dots[r] = keep(plus_product(dots[r], values, factors), dots[r]);
      sums = kMode.is_hermitian ? plus_inner_product(sums, values, spread_coefficients[r])
                                : plus_product(sums, values, spread_coefficients[r]);
    }
    if (kMode.has_column_sums) write<E>(column_sums + j, keep(sums, earlier));
  };
  Interval common = overlap(overlap(columns_of_row(a, top), columns_of_row(a, top + kRows - 1)), window);
  if (common.end - common.begin < kStep<E>) common.end = common.begin;
  // Short rows read side by side hide from the processor that memory is being read in order.
  const RealOf<E>* ahead =
      reinterpret_cast<const RealOf<E>*>(rows[0].memory + (rows[0].position + common.begin)) +
      kValuesAhead<E>;
  const bool is_short = (rows[kRows - 1].position - rows[0].position) * kParts<E> < kValuesAhead<E>;
  constexpr ptrdiff_t kValues = kRows * kParts<E> * kStep<E>;
  ptrdiff_t at = common.begin;
  for (; at + kStep<E> <= common.end; at += kStep<E>, ahead += kValues) {
    LANEWISE_UNROLL for (ptrdiff_t line = 0; line < kValues; line += 64 / sizeof(RealOf<E>)) {
      if (is_short) prefetch<Native<RealOf<E>>>(ahead + line);
    }
    add_vectors(at, [](Lanes<E> fresh, Lanes<E>) { return fresh; });
  }
  if (at < common.end) {
    // The last vector overlaps the one before, whose lanes it leaves as they are.
    const auto is_done = first_n<Native<RealOf<E>>>(at + kStep<E> - common.end);
    add_vectors(common.end - kStep<E>, [&](Lanes<E> fresh, Lanes<E> old) {
      fresh.re = select(is_done, old.re, fresh.re);
      if constexpr (kIsPair<E>) fresh.im = select(is_done, old.im, fresh.im);
      return fresh;
    });
  }

  LANEWISE_UNROLL for (ptrdiff_t r = 0; r < kRows; r++) {
    Element<E> dot = each_part(dots[r], [](Reals<E> part) { return reduce_add(part); });
    const Interval own = overlap(columns_of_row(a, top + r), window);
    const auto add_singly = [&](Interval columns) __attribute__((always_inline)) {
      for (ptrdiff_t j = columns.begin; j < columns.end; j++) {
        const Element<E> value = rows[r][j];
        if (kMode.has_row_sums) dot = dot + value * x[j];
        if (kMode.has_column_sums)
          column_sums[j] = column_sums[j] + (kMode.is_hermitian ? conjugate(value) : value) * coefficients[r];
      }
    };
    add_singly(overlap(own, {0, common.begin}));
    add_singly(overlap(own, {common.end, a.cols}));
    if (kMode.has_row_sums) {
      Element<E>& sum = static_cast<Element<E>*>(vectors.row_sums)[top + r];
      sum = sum + with_sign(dot);
    }
  }
}

template <class E, Mode kMode>
static void sweep_rows(const Band a, Interval rows, Interval window, const BandSweep vectors) {
  ptrdiff_t i = rows.begin;
  for (; i + kGroup<E> <= rows.end; i += kGroup<E>) sweep_group<E, kMode, kGroup<E>>(a, i, window, vectors);
  for (; i < rows.end; i++) sweep_group<E, kMode, 1>(a, i, window, vectors);
}

template <class E>
static void sweep(const Band& a, const BandSweep& vectors) {
  const Interval rows = overlap({0, a.rows}, {-a.high, a.cols - a.low});
  const Interval cols = {0, a.cols};
  if (vectors.column_sums == nullptr)
    sweep_rows<E, Mode{true, false}>(a, rows, cols, vectors);
  else if (vectors.row_sums == nullptr)
    sweep_rows<E, Mode{false, true}>(a, rows, cols, vectors);
  else if (vectors.is_hermitian)
    sweep_rows<E, Mode{true, true, kIsPair<E>}>(a, rows, cols, vectors);
  else
    sweep_rows<E, Mode{true, true}>(a, rows, cols, vectors);
}

template <class E>
static void add_diagonals(void* out, Interval part, const Band& a, bool is_transposed, bool is_conjugated,
                          const void* vector) {
  auto* const sums = static_cast<Element<E>*>(out);
  const auto* const x = static_cast<const Element<E>*>(vector);
  const auto* const memory = static_cast<const Element<E>*>(a.memory);
  // Element (i, i + d) is at `offset + i * pitch + d * across`.
  const ptrdiff_t offset = a.offset;
  const ptrdiff_t pitch = a.stride + 1;
  const ptrdiff_t across = is_transposed ? a.stride : 1;
  const ptrdiff_t cols = is_transposed ? a.rows : a.cols;
  const Interval diagonals = is_transposed ? Interval{-a.high, 1 - a.low} : Interval{a.low, a.high + 1};

  const auto add_singly = [&](Interval rows) {
    for (ptrdiff_t i = rows.begin; i < rows.end; i++) {
      Element<E>& sum = sums[i - part.begin];
      const Interval own = overlap(diagonals, {-i, cols - i});
      for (ptrdiff_t d = own.begin; d < own.end; d++) {
        const Element<E> value = memory[offset + i * pitch + d * across];
        sum = sum + (is_conjugated ? conjugate(value) : value) * x[i + d];
      }
    }
  };
  const Interval whole = overlap(part, {-diagonals.begin, cols - diagonals.end + 1});
  add_singly(overlap(part, {part.begin, whole.begin}));
  ptrdiff_t i = whole.begin;
  for (; i + kStep<E> <= whole.end; i += kStep<E>) {
    Lanes<E> sum = read<E>(sums + (i - part.begin));
    for (ptrdiff_t d = diagonals.begin; d < diagonals.end; d++) {
      const Element<E>* const first = memory + (offset + i * pitch + d * across);
      const Lanes<E> values = pitch == 1 ? read<E>(first) : read_apart<E>(first, pitch);
      sum = plus_product(sum, is_conjugated ? conjugate(values) : values, read<E>(x + (i + d)));
    }
    write<E>(sums + (i - part.begin), sum);
  }
  add_singly({i, part.end});
}

}  // namespace lanewise::LANEWISE_NAMESPACE::bands
