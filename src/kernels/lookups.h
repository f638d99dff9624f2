// What each source file of this folder offers to the table. A lookup that finds nothing gives an empty
// result.
#pragma once

#include "kernels/kernel_table.h"
#include "lanewise/operations.h"

namespace lanewise::LANEWISE_NAMESPACE {

ElementKernel find_bool_operation(Op op);
ElementKernel find_integer_operation(Op op, DType dtype);
ElementKernel find_float_operation(Op op, DType dtype);
ElementKernel find_math_function(Op op, DType dtype);
ElementKernel find_complex_operation(Op op, DType dtype);
ElementKernel find_cast(DType from, DType to);
ElementKernel find_where(DType dtype);
ChainKernel find_chain(DType dtype);

// A function for each record in lib/graph/reducers.ts. Hidden symbols make a missing one a link error.
#pragma GCC visibility push(hidden)
#define LANEWISE_DECLARE(op, body) Reducer body(DType dtype);
LANEWISE_REDUCERS(LANEWISE_DECLARE)
#undef LANEWISE_DECLARE
#pragma GCC visibility pop

void gather_rectangle(void* buffer, const void* strided, const Rectangle& shape, size_t bytes);
void scatter_rectangle(void* strided, const void* buffer, const Rectangle& shape, size_t bytes);

}  // namespace lanewise::LANEWISE_NAMESPACE
