// The matrices and the scales of a call, in the form that the kernels of products take.
#pragma once

#include "kernels/products/product_table.h"
#include "routines/routines.h"

namespace lanewise::products {

template <class T>
Block<T> block_of(const Operand& operand) {
  const ptrdiff_t width = is_complex(operand.dtype) ? 2 : 1;
  const auto [rows, cols, row_stride, col_stride] = operand.array.shape;
  // An extent of one is contiguous, whichever way the block is turned.
  return {reinterpret_cast<T*>(operand.array.origin), rows, cols, width * (rows > 1 ? row_stride : 1),
          width * col_stride};
}

template <class T>
Scale<T> scale_at(const Call& call, size_t index) {
  const double im = call.numbers[index + 1];
  require(im == 0 || is_complex(call.operands[0].dtype), "a real product has a complex scale");
  return {static_cast<T>(call.numbers[index]), static_cast<T>(im)};
}

}  // namespace lanewise::products
