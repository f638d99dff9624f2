// What passes between the harness and the code that is compiled for each target: plain bytes, so that no
// primitive takes part in testing another.
#pragma once

#include <stddef.h>
#include <stdint.h>

namespace conformance {

inline constexpr int kMaxOperands = 4;

/// A raw register, a scalar or a pointer.
struct alignas(64) Slot {
  unsigned char bytes[64];
};

struct Frame {
  Slot operands[kMaxOperands];
  Slot result;
};

class Trial;

/// One primitive for one choice of types and template arguments.
struct Test {
  const char* name;
  /// Draws the operands and works out the result with plain C++.
  void (*expect)(Trial&);
  /// Whether each lane depends on that lane alone, so that the scalar body can be its reference too.
  bool lanewise;
  /// Whether any NaN may stand for another.
  bool arithmetic;
};

/// The body of a test's primitive for one style.
struct Variant {
  int test;
  int lanes;
  void (*call)(Frame&);
};

/// The variants of one target.
struct Suite {
  const char* target;
  bool masks_are_lanes;
  bool fused;
  const Variant* variants;
  size_t count;
};

struct Entry {
  const Suite* suite;
  bool runs_here;
};

extern const Test kTests[];

/// The suites that are linked in, and then one whose suite is null.
const Entry* entries();

namespace {

template <class Value>
Value operand(const Frame& frame, int index) {
  return *reinterpret_cast<const Value*>(frame.operands[index].bytes);
}

template <class Value>
void give(Frame& frame, Value value) {
  *reinterpret_cast<Value*>(frame.result.bytes) = value;
}

}  // namespace
}  // namespace conformance
