#include "trial.h"

#include <algorithm>
#include <cinttypes>
#include <cstdio>
#include <cstring>

#include "guarded_page.h"

namespace conformance {
namespace {

Element layout_of(const Value& value) { return value.form == Form::kMask ? kElement<bool> : value.element; }

uint64_t lane_of(const Value& value, int index) { return read_lane(&value.lanes, layout_of(value), index); }

void print(const char* label, const Value& value) {
  std::printf("  %-12s", label);
  for (int i = 0; i < value.count; i++) std::printf(" %" PRIx64, lane_of(value, i));
  std::printf("\n");
}

}  // namespace

void Trial::draw_mask(bool* mask) {
  const uint64_t one = uint64_t{1} << random_.below(lanes());
  const uint64_t shapes[] = {0, ~uint64_t{0}, one, ~one, one - 1};
  const int shape = random_.below(16);
  const uint64_t bits = shape < 5 ? shapes[shape] : random_.bits();
  for (int i = 0; i < lanes(); i++) mask[i] = (bits >> i & 1) != 0;
}

void* Trial::draw(int index, Form form, Element element) {
  Value& value = operands_[index];
  value = {form, element, form == Form::kScalar ? 1 : lanes(), {}};
  if (form == Form::kMask) {
    draw_mask(reinterpret_cast<bool*>(&value.lanes));
    return &value.lanes;
  }
  const std::vector<uint64_t>& edges = edges_of(element);
  const int count = int(edges.size());
  // The first vector runs through the edge values, and the second moves on once for each such run.
  const int period = vectors_drawn_ == 0 ? 1 : count;
  const bool takes_edges = form == Form::kVec && vectors_drawn_ < 2 && number_ * lanes() < count * count;
  among_edges_ = among_edges_ || takes_edges;
  for (int i = 0; i < value.count; i++) {
    const uint64_t neighbour = last_vector_ != nullptr ? lane_of(*last_vector_, i) : 0;
    const uint64_t edge = edges[(number_ * lanes() + i) / period % count];
    write_lane(&value.lanes, element, i, takes_edges ? edge : random_value(element, neighbour, random_));
  }
  if (form == Form::kVec) {
    vectors_drawn_++;
    last_vector_ = &value;
  }
  return &value.lanes;
}

void* Trial::place(int index, Element element, int count, int origin, bool aligned) {
  const GuardedPage& page = guarded_page();
  const ptrdiff_t size = ptrdiff_t{count} * element.size;
  const ptrdiff_t step = aligned ? size : element.size;
  unsigned char* const places[] = {page.begin, page.end - size, page.begin + step * (1 + random_.below(16))};
  unsigned char* const array = places[number_ % 3];

  stored_ = element;
  window_ = array - std::min<ptrdiff_t>(kMargin, array - page.begin);
  window_size_ = int(std::min(array - window_ + size + kMargin, page.end - window_));
  if (window_size_ > kWindow) std::abort();
  for (int i = 0; i < window_size_ / element.size; i++) {
    write_lane(window_, element, i, random_value(element, 0, random_));
  }
  std::memcpy(expected_window_, window_, window_size_);

  const unsigned char* const pointer = array + ptrdiff_t{origin} * element.size;
  operands_[index] = {Form::kPointer, kElement<uintptr_t>, 1, {}};
  std::memcpy(&operands_[index].lanes, static_cast<const void*>(&pointer), sizeof pointer);
  return expected_window_ + (pointer - window_);
}

void* Trial::expect(Form form, Element element, int lane_size) {
  const int count = form == Form::kScalar ? 1 : std::max(1, lanes() * lane_size / element.size);
  expected_ = {form, element, lanes() == 1 ? 1 : count, {}};
  return &expected_.lanes;
}

void Trial::encode_mask(const Value& mask, Slot& raw) const {
  raw = {};
  for (int i = 0; i < mask.count; i++) {
    if (suite_.masks_are_lanes) {
      write_lane(&raw, mask.element, i, -lane_of(mask, i));
    } else {
      raw.bytes[i / 8] |= lane_of(mask, i) << i % 8;
    }
  }
}

bool Trial::decode_mask(const Slot& raw, Value& mask) const {
  for (int i = 0; i < mask.count; i++) {
    mask.lanes.bytes[i] =
        (suite_.masks_are_lanes ? read_lane(&raw, mask.element, i) : raw.bytes[i / 8] >> i % 8) & 1;
  }
  Slot canonical;
  encode_mask(mask, canonical);
  return std::memcmp(raw.bytes, canonical.bytes, sizeof raw.bytes) == 0;
}

bool Trial::same(Element element, uint64_t got, uint64_t wanted) const {
  return got == wanted ||
         (kTests[variant_.test].arithmetic && is_nan(element, got) && is_nan(element, wanted));
}

bool Trial::fail(const char* reason) const {
  std::printf("FAIL %s on %s, %d lanes: %s\n", kTests[variant_.test].name, suite_.target, lanes(), reason);
  for (const Value& operand : operands_) {
    if (operand.form != Form::kNothing) print("operand", operand);
  }
  return false;
}

bool Trial::result_is(const Value& got, const Value& wanted, const char* source) const {
  for (int i = 0; i < wanted.count; i++) {
    if (same(layout_of(wanted), lane_of(got, i), lane_of(wanted, i))) continue;
    fail("wrong result");
    print("got", got);
    print(source, wanted);
    return false;
  }
  return true;
}

bool Trial::memory_is_right() const {
  if (window_ == nullptr || std::memcmp(window_, expected_window_, window_size_) == 0) return true;
  for (int i = 0; i < window_size_ / stored_.size; i++) {
    const uint64_t got = read_lane(window_, stored_, i);
    const uint64_t wanted = read_lane(expected_window_, stored_, i);
    if (same(stored_, got, wanted)) continue;
    fail("wrong memory");
    std::printf("  at %p: got %" PRIx64 ", expected %" PRIx64 "\n",
                static_cast<void*>(window_ + ptrdiff_t{i} * stored_.size), got, wanted);
    return false;
  }
  return true;
}

Value Trial::by_scalar_body(const Variant& scalar) const {
  Value result = expected_;
  Frame frame;
  for (int i = 0; i < result.count; i++) {
    for (int k = 0; k < kMaxOperands && operands_[k].form != Form::kNothing; k++) {
      const Value& operand = operands_[k];
      write_lane(&frame.operands[k], layout_of(operand), 0, lane_of(operand, operand.count == 1 ? 0 : i));
    }
    scalar.call(frame);
    write_lane(&result.lanes, layout_of(result), i, read_lane(&frame.result, layout_of(result), 0));
  }
  return result;
}

bool Trial::passes(const Variant* scalar) {
  Frame frame = {};
  for (int k = 0; k < kMaxOperands; k++) {
    frame.operands[k] = operands_[k].lanes;
    if (operands_[k].form == Form::kMask) encode_mask(operands_[k], frame.operands[k]);
  }
  variant_.call(frame);

  Value got = expected_;
  got.lanes = frame.result;
  if (got.form == Form::kMask && !decode_mask(frame.result, got)) return fail("a mask with stray bits");
  if (scalar != nullptr && !result_is(got, by_scalar_body(*scalar), "scalar body")) return false;
  return result_is(got, expected_, "expected") && memory_is_right();
}

}  // namespace conformance
