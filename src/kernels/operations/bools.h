// The bodies of the operations on bools. A borrowed byte is true unless it is 0; a result is 0 or 1.
#pragma once

#include "kernels/target.h"

namespace lanewise::LANEWISE_NAMESPACE::bools {

using Bools = Vec<Native<uint8_t>>;
using Truths = Mask<Native<uint8_t>>;

// clang-format off
LANEWISE_INLINE Truths truth(Bools x) { return x != 0; }
LANEWISE_INLINE Truths logical_not(Bools x) { return x == 0; }
LANEWISE_INLINE Truths logical_and(Bools a, Bools b) { return min(a, b) != 0; }
LANEWISE_INLINE Truths logical_or(Bools a, Bools b) { return (a | b) != 0; }
LANEWISE_INLINE Truths logical_xor(Bools a, Bools b) { return (a == 0) ^ (b == 0); }
LANEWISE_INLINE Truths imag(Bools x) { return x != x; }
// clang-format on

constexpr auto &add = logical_or, &maximum = logical_or, &bit_or = logical_or;
constexpr auto &mul = logical_and, &minimum = logical_and, &bit_and = logical_and;
constexpr auto& bit_xor = logical_xor;
constexpr auto& bit_not = logical_not;
constexpr auto &abs = truth, &floor = truth, &ceil = truth, &round = truth, &round_even = truth,
               &trunc = truth, &real = truth, &conj = truth;

}  // namespace lanewise::LANEWISE_NAMESPACE::bools
