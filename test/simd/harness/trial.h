// One call of one body: its operands, what it should do, and the comparison with what it does.
#pragma once

#include "suite.h"
#include "values.h"

namespace conformance {

enum class Form { kNothing, kVec, kMask, kScalar, kPointer };

/// An operand or a result as the expectation sees it. A mask is an array of bools.
struct Value {
  Form form;
  Element element;
  int count;
  Slot lanes;
};

class Trial {
 public:
  /// The first trials of a variant go through all pairs of edge values, and the later ones are random.
  Trial(const Suite& suite, const Variant& variant, int number, Random& random)
      : suite_(suite), variant_(variant), number_(number), random_(random) {}

  int lanes() const { return variant_.lanes; }
  int result_lanes() const { return expected_.count; }
  bool fused() const { return suite_.fused; }
  Random& random() const { return random_; }
  /// Whether edge values are left for later trials.
  bool among_edges() const { return among_edges_; }

  /// Draws an operand, which the expectation may still change. For a mask, `element` is that of its style.
  void* draw(int index, Form form, Element element);

  /// Gives the body an array of exactly `count` values, in turn against the unreadable page before it,
  /// against the one after it, and between them. Returns the expectation's own copy.
  void* place(int index, Element element, int count, int origin, bool aligned);

  /// Where the expectation writes its result. `lane_size` is the size of the style's base type.
  void* expect(Form form, Element element, int lane_size);

  /// Calls the body, and prints the first way in which it fails. `scalar` is its reference, or null.
  bool passes(const Variant* scalar);

 private:
  static constexpr int kMargin = 64;
  static constexpr int kWindow = 1024;

  void draw_mask(bool* mask);
  void encode_mask(const Value& mask, Slot& raw) const;
  bool decode_mask(const Slot& raw, Value& mask) const;
  bool same(Element element, uint64_t got, uint64_t wanted) const;
  bool result_is(const Value& got, const Value& wanted, const char* source) const;
  bool memory_is_right() const;
  Value by_scalar_body(const Variant& scalar) const;
  bool fail(const char* reason) const;

  const Suite& suite_;
  const Variant& variant_;
  int number_;
  Random& random_;
  bool among_edges_ = false;
  int vectors_drawn_ = 0;
  const Value* last_vector_ = nullptr;
  Value operands_[kMaxOperands] = {};
  Value expected_ = {};

  // The array and its margins, as far as they lie in the page.
  Element stored_ = {};
  unsigned char* window_ = nullptr;
  int window_size_ = 0;
  alignas(64) unsigned char expected_window_[kWindow];
};

}  // namespace conformance
