// Updates of rank 1 and 2, as BLAS spr and spr2, in one pass over the stored elements.
#pragma once

#include "kernels/bands/access.h"

namespace lanewise::LANEWISE_NAMESPACE::bands {

template <class E, ptrdiff_t kRank>
static void update_rows(const Band a, bool adds, const Element<E>* u, const Element<E>* v) {
  for (ptrdiff_t i = 0; i < a.rows; i++) {
    const Row<E> row = row_of<E>(a, i);
    Lanes<E> coefficients[kRank];
    LANEWISE_UNROLL for (ptrdiff_t k = 0; k < kRank; k++) coefficients[k] = spread(u[k * a.rows + i]);
    const auto renewed = [&](ptrdiff_t j, ptrdiff_t count) __attribute__((always_inline)) {
      Lanes<E> sum = adds ? read<E>(&row[j], count) : zeros<E>();
      LANEWISE_UNROLL for (ptrdiff_t k = 0; k < kRank; k++) {
        sum = plus_product(sum, coefficients[k], read<E>(v + k * a.cols + j, count));
      }
      return sum;
    };
    const auto [begin, end] = columns_of_row(a, i);
    if (end - begin < kStep<E>) {
      if (begin < end) write<E>(&row[begin], renewed(begin, end - begin), end - begin);
      continue;
    }
    // The last vector may overlap the one before, so it is computed while both still hold the old values.
    const ptrdiff_t last = end - kStep<E>;
    const Lanes<E> tail = renewed(last, kStep<E>);
    _Pragma("GCC unroll 4") for (ptrdiff_t j = begin; j < last; j += kStep<E>)
        write<E>(&row[j], renewed(j, kStep<E>));
    write<E>(&row[last], tail);
  }
}

template <class E>
static void update(const Band& a, bool adds, const void* u, const void* v, size_t rank) {
  const auto run = rank == 1 ? update_rows<E, 1> : update_rows<E, 2>;
  run(a, adds, static_cast<const Element<E>*>(u), static_cast<const Element<E>*>(v));
}

}  // namespace lanewise::LANEWISE_NAMESPACE::bands
