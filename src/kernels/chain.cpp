// A small accumulator machine. Running one cheap operation at a time over a tile would spend its time on
// loads and stores; here a block of vectors stays in registers while a whole series of operations is applied
// to it, and each link's dispatch is shared by the block.
#include "kernels/lookups.h"
#include "kernels/target.h"

namespace lanewise::LANEWISE_NAMESPACE {
namespace {

template <Action kAction, class S>
LANEWISE_INLINE Vec<S> act(Vec<S> accumulator, Vec<S> term) {
  if constexpr (kAction == Action::kLoad) return term;
  if constexpr (kAction == Action::kAdd) return accumulator + term;
  if constexpr (kAction == Action::kSub) return accumulator - term;
  if constexpr (kAction == Action::kSubFrom) return term - accumulator;
  if constexpr (kAction == Action::kMul) return accumulator * term;
  if constexpr (kAction == Action::kDiv) return accumulator / term;
  if constexpr (kAction == Action::kDivInto) return term / accumulator;
  if constexpr (kAction == Action::kMinimum) return min(accumulator, term);
  if constexpr (kAction == Action::kMaximum) return max(accumulator, term);
}

/// The operands of a chain, at one block of elements.
template <class T>
struct Operands {
  using S = Native<T>;
  void* const* pointers;
  const Cell* cells;
  size_t index;

  [[gnu::always_inline]] T* array(uint32_t which) const { return static_cast<T*>(pointers[which]) + index; }
  [[gnu::always_inline]] Vec<S> scalar(uint32_t which) const {
    return broadcast<S>(*reinterpret_cast<const T*>(cells[which].bytes));
  }
};

template <Action kAction, Term kTerm, class T, size_t kVectors>
LANEWISE_INLINE void apply(Vec<Native<T>> (&block)[kVectors], const Link& link, const Operands<T>& at) {
  using S = Native<T>;
  const T* const a = kTerm == Term::kScalar ? nullptr : at.array(link.a);
  const T* const b = kTerm == Term::kProduct ? at.array(link.b) : nullptr;
  Vec<S> scalar = zero<S>();
  if constexpr (kTerm == Term::kScalar) scalar = at.scalar(link.a);
  if constexpr (kTerm == Term::kScaled) scalar = at.scalar(link.b);
  LANEWISE_UNROLL for (size_t v = 0; v < kVectors; v++) {
    Vec<S> term = scalar;
    if constexpr (kTerm != Term::kScalar) term = load<S>(a + v * S::kLanes);
    if constexpr (kTerm == Term::kScaled) term = term * scalar;
    if constexpr (kTerm == Term::kProduct) term = term * load<S>(b + v * S::kLanes);
    block[v] = act<kAction>(block[v], term);
  }
}

#define LANEWISE_TERM_CASE(action, term)                 \
  case kLinkCode<Action::action, Term::term>:            \
    apply<Action::action, Term::term>(block, *link, at); \
    break;
#define LANEWISE_BINARY_CASES(action) \
  LANEWISE_TERM_CASE(action, kArray)  \
  LANEWISE_TERM_CASE(action, kScalar) \
  LANEWISE_TERM_CASE(action, kScaled) \
  LANEWISE_TERM_CASE(action, kProduct)
#define LANEWISE_UNARY_CASE(action, result) \
  case kLinkCode<Action::action>: LANEWISE_UNROLL for (Vec<S> & x : block) x = (result); break;

/// Runs the chain over the elements from `begin` to `end`, which are whole blocks.
template <class T, size_t kVectors>
[[gnu::noinline]] void run_blocks(const Link* links, void* const* pointers, const Cell* cells, size_t begin,
                                  size_t end) {
  using S = Native<T>;
  Operands<T> at = {pointers, cells, begin};
  Vec<S> block[kVectors] = {};
  for (const Link* next = links;;) {
    const Link* const link = next++;
    switch (link->code) {
      LANEWISE_BINARY_CASES(kLoad)
      LANEWISE_BINARY_CASES(kAdd)
      LANEWISE_BINARY_CASES(kSub)
      LANEWISE_BINARY_CASES(kSubFrom)
      LANEWISE_BINARY_CASES(kMul)
      LANEWISE_BINARY_CASES(kDiv)
      LANEWISE_BINARY_CASES(kDivInto)
      LANEWISE_BINARY_CASES(kMinimum)
      LANEWISE_BINARY_CASES(kMaximum)
      LANEWISE_UNARY_CASE(kNeg, -x)
      LANEWISE_UNARY_CASE(kAbs, abs(x))
      LANEWISE_UNARY_CASE(kSquare, x * x)
      LANEWISE_UNARY_CASE(kSqrt, sqrt(x))
      case kLinkCode<Action::kStore>:
      case kLinkCode<Action::kEnd>: {
        T* const out = at.array(link->a);
        LANEWISE_UNROLL for (size_t v = 0; v < kVectors; v++) store(out + v * S::kLanes, block[v]);
        if (link->code == kLinkCode<Action::kStore>) break;
        at.index += kVectors * S::kLanes;
        if (at.index == end) return;
        next = links;
        break;
      }
      default: __builtin_unreachable();
    }
  }
}

template <class T>
void run_chain(const Link* links, void* const* pointers, const Cell* cells, size_t count) {
  // Half of the registers hold the block; the rest are for terms.
  constexpr size_t kVectors = Target::kRegisters >= 32 ? 16 : 8;
  const size_t whole = count - count % (kVectors * kLanesOf<T>);
  if (whole > 0) run_blocks<T, kVectors>(links, pointers, cells, 0, whole);
  if (whole < count) run_blocks<T, 1>(links, pointers, cells, whole, count);
}

}  // namespace

ChainKernel find_chain(DType dtype) {
  if (dtype == DType::kFloat32) return {run_chain<float>, kLanesOf<float>};
  return dtype == DType::kFloat64 ? ChainKernel{run_chain<double>, kLanesOf<double>} : ChainKernel{};
}

}  // namespace lanewise::LANEWISE_NAMESPACE
