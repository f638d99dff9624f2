// The lanes that trials are made of: edge values and seeded random ones.
#pragma once

#include <cstddef>
#include <cstdint>
#include <type_traits>
#include <vector>

namespace conformance {

/// A base type, known at run time.
struct Element {
  int size;
  bool is_float;
};

template <class T>
inline constexpr Element kElement{sizeof(T), std::is_floating_point_v<T>};

/// The same numbers for the same seed on every platform.
class Random {
 public:
  explicit Random(uint64_t seed) : state_(seed) {}
  uint64_t bits();
  int below(int limit);

 private:
  uint64_t state_;
};

/// The bit patterns at which emulations tend to break.
const std::vector<uint64_t>& edges_of(Element element);

/// A bit pattern of any magnitude, which is often an edge value or close to `neighbour`.
uint64_t random_value(Element element, uint64_t neighbour, Random& random);

uint64_t read_lane(const void* lanes, Element element, int index);
void write_lane(void* lanes, Element element, int index, uint64_t pattern);
bool is_nan(Element element, uint64_t pattern);

}  // namespace conformance
