// Updates of rank 1 and 2, in one pass over the stored elements.
#pragma once

#include "kernels/bands/access.h"

namespace lanewise::LANEWISE_NAMESPACE::bands {

template <class E, ptrdiff_t kRank>
static void update_rows(const Band a, bool adds, const Element<E>* u, const Element<E>* v) {
  for (ptrdiff_t i = 0; i < a.rows; i++) {
    const Row<E> row = row_of<E>(a, i);
    Lanes<E> weights[kRank];
    LANEWISE_UNROLL for (ptrdiff_t k = 0; k < kRank; k++) weights[k] = spread(u[k * a.rows + i]);
    const auto renew = [&](ptrdiff_t j, ptrdiff_t count) __attribute__((always_inline)) {
      Lanes<E> sum = adds ? read<E>(&row[j], count) : zeros<E>();
      LANEWISE_UNROLL for (ptrdiff_t k = 0; k < kRank; k++) {
        sum = plus_product(sum, weights[k], read<E>(v + k * a.cols + j, count));
      }
      write<E>(&row[j], sum, count);
    };
    auto [j, end] = columns_of_row(a, i);
    _Pragma("GCC unroll 2") for (; j + kStep<E> <= end; j += kStep<E>) renew(j, kStep<E>);
    if (j < end) renew(j, end - j);
  }
}

template <class E>
static void update(const Band& a, bool adds, const void* u, const void* v, size_t rank) {
  const auto run = rank == 1 ? update_rows<E, 1> : update_rows<E, 2>;
  run(a, adds, static_cast<const Element<E>*>(u), static_cast<const Element<E>*>(v));
}

}  // namespace lanewise::LANEWISE_NAMESPACE::bands
