// Unblocked left-looking Cholesky of a small block, as LAPACK potf2, the leaf of potrf.
#pragma once

#include "kernels/solvers/packed_panel.h"

namespace lanewise::LANEWISE_NAMESPACE::solvers {

template <class E>
static ptrdiff_t cholesky_block(const Panel& a, void* workspace) {
  const PackedPanel<E> columns = padded_copy<E>(transposed(a), workspace);
  for (size_t j = 0; j < a.cols; j++) {
    Element<E> coefficients[kMaxPanelWidth];
    for (size_t k = 0; k < j; k++) coefficients[k] = conjugate(columns[k].get(j));
    subtract_earlier_lines(columns, j, coefficients, j, a.rows);

    const RealOf<E> square = columns[j].get(j).re;
    if (square <= 0) return static_cast<ptrdiff_t>(j);
    const Element<E> diagonal = from_real<E>(root(square));
    divide(columns[j], diagonal, j + 1, a.rows);
    columns[j].set(j, diagonal);
  }
  unpack(columns, transposed(a));
  return -1;
}

}  // namespace lanewise::LANEWISE_NAMESPACE::solvers
