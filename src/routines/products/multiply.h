// The routine `multiply`. lib/backend/compiled/products.ts says what its operands and numbers are.
#pragma once

#include "routines/routines.h"

namespace lanewise {

double run_multiply(const Call& call);

}  // namespace lanewise
