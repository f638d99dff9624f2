// The routines on packed and banded matrices, as lib/backend/bands.ts describes them.
#pragma once

#include "routines/routines.h"

namespace lanewise {

double run_multiply_band(const Call& call);
double run_update_band(const Call& call);
double run_substitute_band(const Call& call);
double run_lu_band(const Call& call);
double run_eliminate_band(const Call& call);
double run_cholesky_band(const Call& call);

}  // namespace lanewise
