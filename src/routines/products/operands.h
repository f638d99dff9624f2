// The matrices and the scales of a call, in the form that the kernels of products take.
#pragma once

#include "kernels/products/product_table.h"
#include "kernels/routine_arguments.h"
#include "routines/routines.h"

namespace lanewise::products {

template <class T>
Block<T> block_of(const MatrixArgument& a) {
  const ptrdiff_t width = is_complex(a.dtype) ? 2 : 1;
  // An extent of one is contiguous, whichever way the block is transposed.
  return {static_cast<T*>(a.origin), a.rows, a.cols, width * (a.rows > 1 ? a.row_stride : 1),
          width * a.col_stride};
}

/// The block has the shape of `out`, and null data if there is no addend.
template <class T>
Block<const T> addend_of(const MatrixArgument& addend, const MatrixArgument& out) {
  return addend.is_given ? block_of<const T>(addend) : Block<const T>{nullptr, out.rows, out.cols, 0, 0};
}

template <class T>
Scale<T> scale_of(ComplexArgument scale) {
  return {static_cast<T>(scale.re), static_cast<T>(scale.im)};
}

/// Gives what `visit` makes of the kernels of dense products for a float or complex dtype.
template <class Visit>
auto with_product_kernels(const Context& context, DType dtype, Visit visit) {
  const ProductTable& table = *context.kernels.products;
  if (dtype == DType::kFloat32 || dtype == DType::kComplex64) return visit(table.floats[is_complex(dtype)]);
  return visit(table.doubles[is_complex(dtype)]);
}

}  // namespace lanewise::products
