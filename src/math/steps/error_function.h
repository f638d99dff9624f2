// The two approximations that erf and erfc share: one around zero, and one for the tail.
#pragma once

#include "math/steps/double_word.h"
#include "math/steps/polynomial.h"

namespace lanewise::math {

// erf x = x + x P(x^2), for |x| <= 1.
constexpr Table<7, 13> kErf = {
    {0x1.06eba8p-3f, -0x1.81274p-2f, 0x1.ce2d52p-4f, -0x1.b7fec4p-6f, 0x1.542fecp-8f, -0x1.a5197ap-11f,
     0x1.4c5cb4p-14f},
    {0x1.06eba8214db69p-3, -0x1.812746b0379fdp-2, 0x1.ce2f21a04362dp-4, -0x1.b82ce312abf08p-6,
     0x1.565bcd12991cp-8, -0x1.c02db49b09506p-11, 0x1.f9a335388d2f5p-14, -0x1.f4d333884b5cap-17,
     0x1.b9ee95850f6f5p-20, -0x1.5f9828c55da45p-23, 0x1.fc78cbccf6129p-27, -0x1.46794feb16f44p-30,
     0x1.2978304266ff7p-34}};

// (a + 1/2) e^(a^2) erfc a = P((a - 3) / (a + 3)), from a = 1/2 to kErfcSaturation. Entries 0 and 1 are the
// first coefficient as a double word.
constexpr Table<11, 24> kErfc = {
    {0x1.40c522p-1f, 0x1.ae8834p-26f, -0x1.15c07cp-4f, -0x1.85a15p-6f, 0x1.0982p-4f, -0x1.e88c7ap-5f,
     0x1.17ea1ep-5f, -0x1.853f6cp-7f, 0x1.39aca4p-10f, 0x1.de53d8p-11f, -0x1.19fd3cp-12f},
    {0x1.40c522d7e4987p-1,  0x1.9759f2c692bacp-56, -0x1.15c084bb9e8f3p-4,  -0x1.85a15c58aa5cap-6,
     0x1.098366a5b46d7p-4,  -0x1.e88b803a493eep-5, 0x1.17ca2877f08ebp-5,   -0x1.8574c40bc6249p-7,
     0x1.4b884e45552c6p-10, 0x1.ef1bdd3c59d65p-11, -0x1.98db5147c299cp-12, -0x1.b9126c03c2d8ep-15,
     0x1.065a3c43eb553p-14, 0x1.4c2103c238ff8p-19, -0x1.513be2eefa1fdp-17, -0x1.87cde2c696886p-22,
     0x1.d210451d50e5p-20,  0x1.79f81cf95689p-23,  -0x1.4aa84e4330d21p-22, -0x1.1e1fca74c9fadp-24,
     0x1.acded63da9a0bp-25, 0x1.1dbf99d7415fbp-26, -0x1.7bdfa7c183c0ap-28, -0x1.0fe48f11b0a82p-29}};

// By here erfc has rounded to 0.
template <class S>
constexpr auto kErfcSaturation = by_type<S>(10.5, 28);

// (erf x - x) / x, for |x| <= 1.
template <class S>
LANEWISE_HOT Vec<S> erf_excess(Vec<S> x) {
  return polynomial(x * x, kErf);
}

// (a + 1/2) e^(a^2) erfc a, as a constant and a tail of up to a tenth of it. It varies so little that the
// rounding of the polynomial's argument hardly shows.
template <class S>
LANEWISE_HOT DoubleWord<S> erfc_factor(Vec<S> a) {
  const Vec<S> q = (a - 3) / (a + 3);
  return {entry<S>(kErfc, 0), mul_add(q, polynomial<2>(q, kErfc), entry<S>(kErfc, 1))};
}

}  // namespace lanewise::math
