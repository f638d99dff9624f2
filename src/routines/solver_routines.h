// The steps of the factorizations. lib/backend/solvers.ts says what their operands are.
#pragma once

#include "routines/routines.h"

namespace lanewise {

double run_substitute(const Call& call);
double run_swap_rows(const Call& call);
double run_lu_panel(const Call& call);
double run_cholesky_block(const Call& call);
double run_householder_panel(const Call& call);
double run_norm1(const Call& call);
double run_rotate(const Call& call);

}  // namespace lanewise
