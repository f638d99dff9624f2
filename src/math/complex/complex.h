#pragma once

#include "math/steps/lanes.h"

namespace lanewise::math {

// One complex number a lane, with the parts in separate registers.
template <class S>
struct Complex {
  Vec<S> re, im;
};

template <class S>
LANEWISE_HOT Complex<S> select_complex(Mask<S> mask, Complex<S> yes, Complex<S> no) {
  return {select(mask, yes.re, no.re), select(mask, yes.im, no.im)};
}

}  // namespace lanewise::math
