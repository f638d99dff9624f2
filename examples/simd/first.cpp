// A first program: broadcast two numbers, add them lane by lane, and add up the lanes.
#include <cstdio>

#include "lanewise/simd.h"

using namespace lanewise::simd;

int main() {
  for_each_style<float>([]<class S>(S /*style*/) {
    const Vec<S> sum = broadcast<S>(1.5) + broadcast<S>(2);
    std::printf("%-6s %2d x (1.5 + 2) = %g\n", S::Target::kName, S::kLanes, reduce_add(sum));
  });
}
