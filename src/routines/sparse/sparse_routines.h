// The routines of lib/backend/sparse.ts. lib/backend/compiled/sparse.ts says where their operands and numbers
// are.
#pragma once

#include "routines/routines.h"

namespace lanewise {

double run_multiply_compressed(const Call& call);
double run_count_sparse_product(const Call& call);
double run_fill_sparse_product(const Call& call);
double run_substitute_compressed(const Call& call);

}  // namespace lanewise
