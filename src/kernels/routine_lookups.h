// What the source files of this folder offer to the table of routines.
#pragma once

#include "kernels/routine_table.h"

namespace lanewise::LANEWISE_NAMESPACE {

extern const ProductTable kProducts;
extern const SparseTable kSparse;
const SolverKernels* find_solvers(DType dtype);
const BandKernels* find_bands(DType dtype);

}  // namespace lanewise::LANEWISE_NAMESPACE
