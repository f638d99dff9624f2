// Runs every kernel of every target on arrays that touch an unreadable page, first with their end and then
// with their start. A load or a store that passes an array ends the process.
#include <cstdio>
#include <vector>

#include "evaluator/evaluator.h"
#include "fenced_memory.h"
#include "runtime/cpu.h"

namespace {

using namespace lanewise;

constexpr int kArrays = 4;
constexpr size_t kUsableBytes = size_t{1} << 17;

int32_t code(DType dtype) { return static_cast<int32_t>(dtype); }
int32_t code(Space space, int index) { return 4 * index + static_cast<int32_t>(space); }

/// A program of one instruction over `arity` arrays; if `is_chained`, its result is then negated.
std::vector<int32_t> program_of(Op op, int arity, DType dtype, DType result, bool is_chained = false) {
  const int32_t slots = op >= kFirstReducer ? 1 : 0;
  const int32_t arrays = arity + 1 - slots;
  std::vector<int32_t> words = {arrays, slots, 0, slots - 1, 1, 1};
  for (int i = 0; i < arity; i++) words.push_back(code(op == Op::kWhere && i == 0 ? DType::kBool : dtype));
  const int32_t out = slots == 1 ? code(Space::kSlot, 0) : code(Space::kArray, arity);
  words.insert(words.end(), {code(result), arrays, is_chained ? 2 : 1});
  words.insert(words.end(),
               {static_cast<int32_t>(op), code(result), is_chained ? code(Space::kRegister, 0) : out, arity});
  for (int i = 0; i < arity; i++) words.push_back(code(Space::kArray, i));
  if (is_chained)
    words.insert(words.end(),
                 {static_cast<int32_t>(Op::kNeg), code(result), out, 1, code(Space::kRegister, 0)});
  return words;
}

class Fences {
 public:
  Fences() {
    for (std::byte*& memory : memories_) memory = fenced_memory(kUsableBytes);
  }

  /// Every length to 130 also puts the far end of the arrays at every alignment.
  void try_lengths(const std::vector<int32_t>& words, const KernelTable& kernels, ptrdiff_t step = 1) {
    const Program program = load_program(words, kernels);
    for (size_t length = 0; length <= 130; length++) try_length(program, length, step);
    for (const size_t length : {255, 257, 1025}) try_length(program, length, step);
    programs_++;
  }

  /// A copy of a rectangle that is column-major on one side, which goes by squares of vectors.
  void try_transpositions(DType dtype, const KernelTable& kernels) {
    const size_t bytes = bytes_of(dtype);
    for (size_t rows = 1; rows <= 33; rows++) {
      for (size_t cols = 1; cols <= 33; cols++) {
        const Rectangle shape = {rows, cols, 1, static_cast<ptrdiff_t>(rows)};
        for (const size_t offset : {size_t{0}, kUsableBytes - rows * cols * bytes}) {
          kernels.gather(memories_[0] + offset, memories_[1] + offset, shape, bytes);
          kernels.scatter(memories_[1] + offset, memories_[0] + offset, shape, bytes);
        }
      }
    }
  }

  [[nodiscard]] int programs() const { return programs_; }

 private:
  void try_length(const Program& program, size_t length, ptrdiff_t step) {
    for (const bool is_at_end : {true, false}) {
      std::vector<StridedArray> arrays;
      for (const DType dtype : program.arrays) {
        const size_t extent = length == 0 ? 0 : (length - 1) * std::abs(step) + 1;
        const size_t bytes = extent * bytes_of(dtype);
        std::byte* const start = memories_[arrays.size()] + (is_at_end ? kUsableBytes - bytes : 0);
        const double layout[] = {step < 0 ? static_cast<double>(extent) - 1 : 0, 1,
                                 static_cast<double>(length), 0, static_cast<double>(step)};
        arrays.push_back(checked_array({start, bytes}, dtype, layout));
      }
      ScalarSlot result = {};
      evaluate(program, arrays, &result, 1, workspace_);
    }
  }

  std::byte* memories_[kArrays] = {};
  Workspace workspace_;
  int programs_ = 0;
};

void try_kernels_of(Op op, DType dtype, const KernelTable& kernels, Fences& fences) {
  if (op >= kFirstReducer) {
    const Reducer reducer = kernels.reducer(op, dtype);
    if (reducer.accumulate != nullptr)
      fences.try_lengths(program_of(op, reducer.arity, dtype, reducer.result), kernels);
    return;
  }
  for (int to = 0; to < kDTypeCount; to++) {
    const auto result = static_cast<DType>(to);
    const ElementKernel kernel = kernels.elementwise(op, dtype, result);
    if (kernel.run == nullptr || kernel.result != result) continue;
    fences.try_lengths(program_of(op, kernel.arity, dtype, result), kernels);
    if (op == Op::kMul && kernels.chain(dtype).run != nullptr)
      fences.try_lengths(program_of(op, 2, dtype, result, true), kernels);
    if (op != Op::kCast || result != dtype) continue;
    fences.try_transpositions(dtype, kernels);
    for (const ptrdiff_t step : {0, -1, 2, -2, 3})
      fences.try_lengths(program_of(op, 1, dtype, result), kernels, step);
  }
}

}  // namespace

int main() try {
  for (const KernelTable* kernels : runnable_targets()) {
    Fences fences;
    for (int op = 0; op < kOpCount; op++) {
      for (int dtype = 0; dtype < kDTypeCount; dtype++)
        try_kernels_of(static_cast<Op>(op), static_cast<DType>(dtype), *kernels, fences);
    }
    std::printf("%s: %d programs kept within their arrays\n", kernels->name, fences.programs());
    if (fences.programs() < kOpCount) return 1;
  }
  return 0;
} catch (const std::exception& error) {
  std::printf("%s\n", error.what());
  return 1;
}
