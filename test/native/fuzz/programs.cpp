// Fuzzes the validator and the evaluator. A valid program must give the same results fused and on threads as
// one step at a time. One with some words or layouts spoiled must be refused, or stay within its memory.
#include <cmath>
#include <cstdio>
#include <cstdlib>

#include "choices.h"
#include "evaluator/evaluator.h"
#include "evaluator/scalar_slots.h"
#include "program_writer.h"

namespace lanewise::fuzz {
namespace {

constexpr size_t kMostElements = 20'000;

/// Makes the smallest pass seem to be worth sharing out.
constexpr size_t kInflatedCost = size_t{1} << 20;

void expect(bool condition, const char* complaint) {
  if (condition) return;
  std::fprintf(stderr, "%s\n", complaint);
  std::abort();
}

template <class T>
bool are_same_floats(const std::byte* a, const std::byte* b, size_t bytes) {
  for (size_t at = 0; at < bytes; at += sizeof(T)) {
    T x;
    T y;
    std::memcpy(&x, a + at, sizeof(T));
    std::memcpy(&y, b + at, sizeof(T));
    if (std::isnan(x) ? !std::isnan(y) : x != y || std::signbit(x) != std::signbit(y)) return false;
  }
  return true;
}

/// One NaN is as good as another.
bool are_same(DType dtype, const void* first, const void* second, size_t bytes) {
  const auto* const a = static_cast<const std::byte*>(first);
  const auto* const b = static_cast<const std::byte*>(second);
  if (bytes == 0 || std::memcmp(a, b, bytes) == 0) return true;
  if (dtype == DType::kFloat32 || dtype == DType::kComplex64) return are_same_floats<float>(a, b, bytes);
  return dtype > DType::kFloat32 && are_same_floats<double>(a, b, bytes);
}

struct Operands {
  std::vector<Array> arrays;
  std::vector<ScalarSlot> slots;

  Operands(Choices& choices, const Program& program) : slots(program.slots.size()) {
    for (const Pass& pass : program.passes) {
      const size_t rows = choices.one_in(2) ? choices.extent(100) : 1;
      const size_t cols = choices.extent(kMostElements / (rows + 1) * 8 / (pass.array_count + 3));
      for (const DType dtype : std::span(program.arrays).subspan(pass.first_array, pass.array_count))
        arrays.push_back(choices.array(dtype, rows, cols));
    }
    for (size_t i = 0; i < program.input_slots; i++) {
      const double words[] = {static_cast<double>(choices.below(70)) - 3, static_cast<double>(i % 2)};
      decode_slot(program.slots[i], words, slots[i]);
    }
  }

  void run(const Program& program, int threads) {
    static Workspace workspace;
    std::vector<StridedArray> checked(arrays.size());
    for (size_t i = 0; i < arrays.size(); i++) checked[i] = arrays[i].checked();
    // Steps of 0 describe any number of elements in a little memory, and those would only take long.
    for (const auto& [origin, shape] : checked)
      require(shape.rows * shape.cols <= 8 * kMostElements, "too long");
    evaluate(program, checked, slots.data(), threads, workspace);
  }
};

int threads_for(Choices& choices, Program& program) {
  if (!choices.one_in(8)) return 1;
  for (Pass& pass : program.passes) pass.cost *= kInflatedCost;
  return 2 + static_cast<int>(choices.below(3));
}

void try_valid(Choices& choices, const std::vector<int32_t>& words, const KernelTable& kernels) {
  KernelTable unfused = kernels;
  unfused.chain = [](DType) { return ChainKernel{}; };
  Program program = load_program(words, kernels);
  const int threads = threads_for(choices, program);
  Operands actual(choices, program);
  Operands expected = actual;
  actual.run(program, threads);
  expected.run(load_program(words, unfused), 1);

  for (size_t i = 0; i < program.slots.size(); i++) {
    expect(are_same(program.slots[i], &actual.slots[i], &expected.slots[i], bytes_of(program.slots[i])),
           "a slot differs");
  }
  for (size_t i = 0; i < program.arrays.size(); i++) {
    const std::vector<std::byte>& memory = actual.arrays[i].memory;
    expect(are_same(program.arrays[i], memory.data(), expected.arrays[i].memory.data(), memory.size()),
           "an array differs");
  }
}

void spoil(Choices& choices, std::vector<int32_t>& words) {
  const auto at = words.begin() + static_cast<ptrdiff_t>(choices.below(words.size()));
  switch (choices.below(6)) {
    case 0: *at ^= 1 << choices.below(32); break;
    case 1: *at = static_cast<int32_t>(choices.below(128)) - 1; break;
    case 2: *at = words[choices.below(words.size())]; break;
    case 3: words.insert(at, static_cast<int32_t>(choices.below(128))); break;
    case 4: words.erase(at); break;
    default: words.erase(at, words.end());
  }
}

void try_spoiled(Choices& choices, std::vector<int32_t> words, const KernelTable& kernels) try {
  for (size_t left = choices.below(4); left > 0 && !words.empty(); left--) spoil(choices, words);
  Program program = load_program(words, kernels);
  const int threads = threads_for(choices, program);
  Operands operands(choices, program);
  for (Array& array : operands.arrays)
    if (choices.one_in(16)) array.layout[choices.below(kLayoutWords)] = choices.stray_number();
  if (program.input_slots > 0) {
    const size_t slot = choices.below(program.input_slots);
    const double strays[] = {choices.stray_number(), choices.stray_number()};
    decode_slot(program.slots[slot], strays, operands.slots[slot]);
  }
  operands.run(program, threads);
  double result[kSlotWords];
  if (program.result_slot >= 0)
    encode_slot(program.slots[program.result_slot], operands.slots[program.result_slot], result);
} catch (const Refusal&) {
  return;
}

}  // namespace
}  // namespace lanewise::fuzz

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name.
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace lanewise::fuzz;
  Choices choices(data, size);
  const lanewise::KernelTable& kernels = choices.target();
  const bool is_spoiled = choices.one_in(2);
  const std::vector<int32_t> words = ProgramWriter(choices, kernels).write();
  if (is_spoiled)
    try_spoiled(choices, words, kernels);
  else
    try_valid(choices, words, kernels);
  return 0;
}
