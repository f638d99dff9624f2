#pragma once

#include "math/complex/div.h"
#include "math/complex/exp.h"
#include "math/complex/log.h"
#include "math/complex/mul.h"

namespace lanewise::math {

// Real integer exponents up to this are multiplied out.
constexpr int kMaxMultipliedExponent = 64;

// z^n by repeated squaring, for integers 0 <= n <= kMaxMultipliedExponent. The first factor is taken as it
// is, since a product with 1 would lose the signs of zeros.
template <class S>
LANEWISE_HOT Complex<S> multiplied_out(Complex<S> z, Vec<S> n) {
  Complex<S> product = {splat<S>(1), zero<S>()};
  Mask<S> started = n < 0;
  while (any_true(n > 0)) {
    const Vec<S> half = floor(n * 0.5);
    const Mask<S> odd = half + half != n;
    product = select_complex(odd, select_complex(started, mul(product, z), z), product);
    started = started | odd;
    z = mul(z, z);
    n = half;
  }
  return product;
}

// Zero to a power with a positive real part is zero.
template <class S>
LANEWISE_HOT Complex<S> pow_by_logarithm(Complex<S> z, Complex<S> w) {
  return select_complex(((z.re | z.im) == 0) & (w.re > 0), Complex<S>{zero<S>(), zero<S>()},
                        exp(mul(w, log(z))));
}

// z^w = e^(w ln z), whose error grows with |w ln z|. Small integer powers are products, and so exact where
// those are, unless they leave the range of normal numbers. z^0 is 1 for every z.
template <class S>
LANEWISE_HOT Complex<S> pow(Complex<S> z, Complex<S> w) {
  const Vec<S> n = abs(w.re);
  const Mask<S> small_integer = (w.im == 0) & (n <= kMaxMultipliedExponent) & (floor(n) == n);
  Complex<S> power = multiplied_out(z, select(small_integer, n, zero<S>()));
  const Mask<S> done = small_integer & is_within(abs(power.re) + abs(power.im), kMinNormal<S>, kMaxFinite<S>);
  const Mask<S> inverted = done & (w.re < 0);
  if (any_true(inverted))
    power = select_complex(inverted, div(Complex<S>{splat<S>(1), zero<S>()}, power), power);
  return all_true(done) ? power : select_complex(done, power, pow_by_logarithm(z, w));
}

}  // namespace lanewise::math
