// A small accumulator machine. Running one cheap operation at a time over a tile would spend its time on
// loads and stores; here a block of vectors stays in registers while a whole series of operations is applied
// to it, and each link's dispatch is shared by the block.
#include "kernels/chain_links.h"
#include "kernels/lookups.h"
#include "kernels/short_chains.h"

namespace lanewise::LANEWISE_NAMESPACE {
namespace {

/// Applies an action that takes no term. It recurses, since clang cannot unroll a loop that starts right at
/// the label of a computed goto, and would then keep the block in memory.
template <Action kAction, size_t kFirst = 0, class S, size_t kVectors>
LANEWISE_INLINE void transform(Vec<S> (&block)[kVectors]) {
  block[kFirst] = act<kAction>(block[kFirst]);
  if constexpr (kFirst + 1 < kVectors) transform<kAction, kFirst + 1>(block);
}

/// A link with its code and its operands looked up, which is done once for all the blocks of a call.
template <class T>
struct Resolved : LinkOperands<T> {
  const void* handler;
};

template <Action kAction, Term kTerm, class T, size_t kVectors>
LANEWISE_INLINE void apply(Vec<Native<T>> (&block)[kVectors], const Resolved<T>& link, size_t index) {
  const Terms<kTerm, T> terms(link, index);
  LANEWISE_UNROLL for (size_t v = 0; v < kVectors; v++) {
    block[v] = act<kAction>(block[v], terms.at(v * kLanesOf<T>));
  }
}

template <class T, size_t kVectors>
LANEWISE_INLINE void store_block(T* out, const Vec<Native<T>> (&block)[kVectors]) {
  LANEWISE_UNROLL for (size_t v = 0; v < kVectors; v++) store(out + v * kLanesOf<T>, block[v]);
}

/// Adds the elements from `index` on to their column sums.
template <class T, size_t kVectors>
LANEWISE_INLINE void add_to_columns(T* rows, size_t index, const Vec<Native<T>> (&block)[kVectors]) {
  constexpr size_t kRow = kSumRowBytes / sizeof(T);
  constexpr size_t kAcross = kRow / kLanesOf<T> < kVectors ? kRow / kLanesOf<T> : kVectors;
  T* const columns = columns_at(rows, index);
  LANEWISE_UNROLL for (size_t v = 0; v < kAcross; v++) {
    Vec<Native<T>> sum = load<Native<T>>(columns + v * kLanesOf<T>);
    LANEWISE_UNROLL for (size_t down = v; down < kVectors; down += kAcross) sum = sum + block[down];
    store(columns + v * kLanesOf<T>, sum);
  }
}

// Each handler jumps straight to the next. In a given chain most of those jumps have one destination, which
// the processor predicts at no cost, while the one jump of a switch would have many.
// clang-format off
#define LANEWISE_NEXT goto *(++link)->handler  // NOLINT(bugprone-macro-parentheses): it is a statement
#define LANEWISE_BINARY_ACTIONS(X) X(kLoad) X(kAdd) X(kSub) X(kSubFrom) X(kMul) X(kDiv) X(kDivInto) X(kMinimum) X(kMaximum)
#define LANEWISE_BINARY_LABELS(action) &&action##Array, &&action##Scalar, &&action##Scaled, &&action##Product,
#define LANEWISE_BINARY_HANDLERS(action)                                              \
  action##Array: apply<Action::action, Term::kArray>(block, *link, index); LANEWISE_NEXT;   \
  action##Scalar: apply<Action::action, Term::kScalar>(block, *link, index); LANEWISE_NEXT; \
  action##Scaled: apply<Action::action, Term::kScaled>(block, *link, index); LANEWISE_NEXT; \
  action##Product: apply<Action::action, Term::kProduct>(block, *link, index); LANEWISE_NEXT;
#define LANEWISE_NEXT_BLOCK                       \
  if ((index += kVectors * S::kLanes) == end) return; \
  link = resolved;                                \
  goto *link->handler

/// Runs the chain over the elements from `index` to `end`, which are whole blocks.
template <class T, size_t kVectors>
[[gnu::noinline]] void run_blocks(const Link* links, void* const* pointers, const ScalarSlot* slots, size_t index, size_t end) {
  using S = Native<T>;
  // In the order of link_code.
  static const void* const kHandlers[] = {
      LANEWISE_BINARY_ACTIONS(LANEWISE_BINARY_LABELS) &&negate, &&absolute, &&square, &&root, &&keep, &&finish, &&add_up};
  static_assert(sizeof kHandlers / sizeof(void*) == link_code(Action::kEndAdding) + 1);

  Resolved<T> resolved[kMaxLinks];
  for (size_t i = 0; i == 0 || links[i - 1].code < link_code(Action::kEnd); i++) {
    resolved[i] = {operands_of<T>(links[i], pointers, slots), kHandlers[links[i].code]};
  }
  Vec<S> block[kVectors];
  LANEWISE_UNROLL for (size_t v = 0; v < kVectors; v++) block[v] = zero<S>();
  const Resolved<T>* link = resolved;
  goto *link->handler;

  LANEWISE_BINARY_ACTIONS(LANEWISE_BINARY_HANDLERS)
  negate: transform<Action::kNeg>(block); LANEWISE_NEXT;
  absolute: transform<Action::kAbs>(block); LANEWISE_NEXT;
  square: transform<Action::kSquare>(block); LANEWISE_NEXT;
  root: transform<Action::kSqrt>(block); LANEWISE_NEXT;
  keep: store_block(link->a + index, block); LANEWISE_NEXT;
  finish: store_block(link->a + index, block); LANEWISE_NEXT_BLOCK;
  add_up: add_to_columns(link->a, index, block); LANEWISE_NEXT_BLOCK;
}
// clang-format on

template <class T>
void run_chain(const Link* links, void* const* pointers, const ScalarSlot* slots, size_t count) {
#ifdef LANEWISE_SIMD_WASM
  // WebAssembly has no computed goto, so all handlers share one jump, which is often mispredicted. A block
  // that spills a few vectors costs less than twice as many jumps.
  constexpr size_t kVectors = 16;
#else
  // Half of the registers hold the block; the rest are for terms.
  constexpr size_t kVectors = Target::kRegisters >= 32 ? 16 : 8;
#endif
  size_t done = count - count % (kVectors * kLanesOf<T>);
  if (const ShortChain loop = find_short_chain<T>(links)) {
    done = loop(links, pointers, slots, count);
  } else if (done > 0) {
    run_blocks<T, kVectors>(links, pointers, slots, 0, done);
  }
  if (done < count) run_blocks<T, 1>(links, pointers, slots, done, count);
}

}  // namespace

ChainKernel find_chain(DType dtype) {
  if (dtype == DType::kFloat32) return {run_chain<float>, kLanesOf<float>};
  return dtype == DType::kFloat64 ? ChainKernel{run_chain<double>, kLanesOf<double>} : ChainKernel{};
}

}  // namespace lanewise::LANEWISE_NAMESPACE
