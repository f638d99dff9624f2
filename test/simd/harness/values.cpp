#include "values.h"

#include <array>
#include <bit>
#include <cmath>
#include <cstring>
#include <limits>

namespace conformance {
namespace {

uint64_t float_pattern(Element element, double value) {
  return element.size == 4 ? std::bit_cast<uint32_t>(float(value)) : std::bit_cast<uint64_t>(value);
}

template <class T>
std::vector<uint64_t> float_edges() {
  using Limits = std::numeric_limits<T>;
  const T whole = 1 / Limits::epsilon();
  std::vector<T> magnitudes = {0, 1.5, 2.5, 3, whole - T(0.5), whole + 1};
  magnitudes.insert(magnitudes.end(), {Limits::denorm_min(), Limits::max(), Limits::infinity()});
  for (const T power : {Limits::min(), T(0.5), T(1), T(0x1p31), T(0x1p32), T(0x1p63), T(0x1p64)}) {
    magnitudes.insert(magnitudes.end(), {std::nextafter(power, T(0)), power});
  }
  magnitudes.push_back(Limits::quiet_NaN());
  std::vector<uint64_t> edges;
  for (const T magnitude : magnitudes) {
    for (const T value : {magnitude, -magnitude}) edges.push_back(read_lane(&value, kElement<T>, 0));
  }
  return edges;
}

std::vector<uint64_t> integer_edges(int bits) {
  std::vector<uint64_t> edges = {3, 7, 0x5555555555555555, 0xaaaaaaaaaaaaaaaa};
  for (const int power : {0, 7, 8, 15, 16, 24, 31, 32, 53, 63}) {
    if (power >= bits) break;
    const uint64_t value = uint64_t{1} << power;
    edges.insert(edges.end(), {value - 1, value, value + 1, -value});
  }
  return edges;
}

}  // namespace

uint64_t Random::bits() {
  // The high bits of a linear congruential generator are the good ones, so they are folded onto the low.
  state_ = state_ * 6364136223846793005 + 1442695040888963407;
  const uint64_t mixed = (state_ ^ state_ >> 32) * 6364136223846793005;
  return mixed ^ mixed >> 29;
}

int Random::below(int limit) { return int((bits() >> 32) * uint64_t(limit) >> 32); }

const std::vector<uint64_t>& edges_of(Element element) {
  static const std::array floats = {float_edges<float>(), float_edges<double>()};
  static const std::array integers = {integer_edges(8), integer_edges(16), integer_edges(32),
                                      integer_edges(64)};
  return element.is_float ? floats[element.size / 8] : integers[std::countr_zero(unsigned(element.size))];
}

uint64_t random_value(Element element, uint64_t neighbour, Random& random) {
  const std::vector<uint64_t>& edges = edges_of(element);
  switch (random.below(8)) {
    case 0: return edges[random.below(int(edges.size()))];
    case 1: return neighbour + random.below(3) - 1;
    case 2:
    case 3: return random.bits();
    default: break;
  }
  const int bits = element.is_float ? 64 : 8 * element.size;
  const int shift = 63 - random.below(bits);
  const int64_t integer = int64_t(random.bits()) >> shift;
  return element.is_float ? float_pattern(element, std::ldexp(double(integer), 2 - random.below(24)))
                          : integer;
}

uint64_t read_lane(const void* lanes, Element element, int index) {
  uint64_t pattern = 0;
  const auto* bytes = static_cast<const unsigned char*>(lanes) + ptrdiff_t{index} * element.size;
  for (int i = 0; i < element.size; i++) pattern |= uint64_t{bytes[i]} << 8 * i;
  return pattern;
}

void write_lane(void* lanes, Element element, int index, uint64_t pattern) {
  auto* bytes = static_cast<unsigned char*>(lanes) + ptrdiff_t{index} * element.size;
  for (int i = 0; i < element.size; i++) bytes[i] = uint8_t(pattern >> 8 * i);
}

bool is_nan(Element element, uint64_t pattern) {
  if (!element.is_float) return false;
  return element.size == 4 ? std::isnan(std::bit_cast<float>(uint32_t(pattern)))
                           : std::isnan(std::bit_cast<double>(pattern));
}

}  // namespace conformance
