// What each source file of this folder offers to the table. A lookup that finds nothing gives an empty
// result.
#pragma once

#include "kernels/kernel_table.h"

namespace lanewise::LANEWISE_NAMESPACE {

ElementKernel find_bool_operation(Op op);
ElementKernel find_integer_operation(Op op, DType dtype);
ElementKernel find_float_operation(Op op, DType dtype);
ElementKernel find_math_function(Op op, DType dtype);
ElementKernel find_complex_operation(Op op, DType dtype);
ElementKernel find_cast(DType from, DType to);
ElementKernel find_where(DType dtype);
ChainKernel find_chain(DType dtype);

Reducer find_sum(Op op, DType dtype);
Reducer find_extreme(Op op, DType dtype);
Reducer find_tally(Op op, DType dtype);

void gather_rectangle(void* buffer, const void* strided, const Rectangle& shape, size_t bytes);
void scatter_rectangle(void* strided, const void* buffer, const Rectangle& shape, size_t bytes);

}  // namespace lanewise::LANEWISE_NAMESPACE
