// Constants that several functions use, each as a sum of terms.
#pragma once

#include "math/steps/lanes.h"

namespace lanewise::math {

// The first term is short enough for its product with any exponent to be exact.
constexpr Table<2, 2> kLn2 = {{0x1.62e4p-1f, 0x1.7f7d1cp-20f}, {0x1.62e42fefa4p-1, -0x1.8432a1b0e2634p-43}};

constexpr Table<2, 2> kLog2E = {{0x1.715476p0f, 0x1.4ae0cp-26f},
                                {0x1.71547652b82fep0, 0x1.777d0ffda0d24p-56}};

// The first term is short enough for its product with 0 to 4 to be exact.
constexpr Table<2, 2> kQuarterPi = {{0x1.921fbp-1f, 0x1.5110b4p-23f},
                                    {0x1.921fb54442d18p-1, 0x1.1a62633145c07p-55}};

}  // namespace lanewise::math
