// Sums an array of integers with one kernel in every style, and prints the speed of each.
// Usage: aggregate [megabytes]
#include <algorithm>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <numeric>
#include <vector>

#include "lanewise/simd.h"

using namespace lanewise::simd;

namespace {

template <class S>
typename S::Base sum(const typename S::Base* values, size_t count) {
  Vec<S> total = zero<S>();
  size_t i = 0;
  for (; i + S::kLanes <= count; i += S::kLanes) total = total + load<S>(values + i);
  return reduce_add(total + load_partial<S>(values + i, count - i));
}

/// Prints the best of several runs, and tells whether every run gave the right sum.
template <class S>
bool measure(const std::vector<uint32_t>& values, uint32_t expected) {
  using Clock = std::chrono::steady_clock;
  std::chrono::duration<double> best = std::chrono::hours(1);
  bool right = true;
  for (int run = 0; run < 5; run++) {
    const auto start = Clock::now();
    right = sum<S>(values.data(), values.size()) == expected && right;
    best = std::min<decltype(best)>(best, Clock::now() - start);
  }
  const double gigabytes = 1e-9 * double(values.size() * sizeof(uint32_t));
  std::printf("%-6s %3d bits %6.1f GB/s%s\n", S::Target::kName, S::kBits, gigabytes / best.count(),
              right ? "" : ", with a wrong sum");
  return right;
}

}  // namespace

int main(int argc, char** argv) {
  char* rest = nullptr;
  const long megabytes = argc > 1 ? std::strtol(argv[1], &rest, 10) : 200;
  if (megabytes < 1 || megabytes > 4000 || (rest != nullptr && *rest != '\0')) {
    std::fprintf(stderr, "aggregate: expected a size from 1 to 4000 megabytes, got \"%s\"\n", argv[1]);
    return 1;
  }
  // The odd length gives every vector style a partial last vector.
  std::vector<uint32_t> values(megabytes * 1000000 / sizeof(uint32_t) + 1);
  std::iota(values.begin(), values.end(), 1);
  const auto expected = uint32_t(uint64_t{values.size()} * (values.size() + 1) / 2);

  std::printf("Summing %ld MB of uint32:\n", megabytes);
  bool right = true;
  for_each_style<uint32_t>([&]<class S>(S /*style*/) { right = measure<S>(values, expected) && right; });
  return right ? 0 : 1;
}
