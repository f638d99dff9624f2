// The module's exports, as lib/backend/wasm/module.ts declares them. The host puts a call's arguments in the
// stage, and reads its results from there.
#include <algorithm>
#include <array>
#include <optional>
#include <vector>

#include "evaluator/cells.h"
#include "evaluator/evaluator.h"
#include "routines/routines.h"

namespace lanewise {

namespace wasm {
extern const KernelTable kKernels;
}

namespace binding {
namespace {

constexpr size_t kSlots = 256;

struct Instance {
  std::array<std::optional<Program>, kSlots> programs;
  Scratch stage_memory;
  std::span<std::byte> stage;

  // Kept from call to call, so that a call allocates nothing.
  std::vector<StridedArray> arrays;
  std::vector<Cell> cells;
  Scratch scratch;
};

[[clang::no_destroy]] constinit Instance instance;

/// The start of the stage, as `count` values.
template <class T>
std::span<T> staged(size_t count) {
  require(count <= instance.stage.size() / sizeof(T), "the arguments do not fit the stage");
  return {reinterpret_cast<T*>(instance.stage.data()), count};
}

std::optional<Program>& slot_at(size_t slot) {
  require(slot < kSlots, "an index is out of range");
  return instance.programs[slot];
}

/// An array that the host holds, from its rows, its columns and their strides. The strides only guide the
/// choice of tiles.
StridedArray host_array(const double* words) {
  constexpr double kMostElements = 0x1p32 - 0x1p16;
  const double rows = words[0];
  const double cols = words[1];
  require(rows >= 0 && cols >= 0 && std::max({rows, cols, rows * cols}) <= kMostElements,
          "an extent is out of range");
  const auto stride = [](double value) { return static_cast<ptrdiff_t>(std::clamp(value, -0x1p30, 0x1p30)); };
  return {nullptr,
          {static_cast<size_t>(rows), static_cast<size_t>(cols), rows > 1 ? stride(words[2]) : 0,
           cols > 1 ? stride(words[3]) : 1}};
}

}  // namespace

[[clang::export_name("slotCount")]] size_t slot_count() { return kSlots; }

/// Null after the last.
[[clang::export_name("routineName")]] const char* routine_name(size_t code) {
  return code < all_routines().size() ? all_routines()[code].name : nullptr;
}

[[clang::export_name("reserveStage")]] std::byte* reserve_stage(size_t bytes) {
  instance.stage = {instance.stage_memory.reserve(bytes), bytes};
  return instance.stage.data();
}

[[clang::export_name("load")]] void load(size_t slot, size_t words) {
  slot_at(slot) = load_program(staged<const int32_t>(words), wasm::kKernels);
}

/// The stage has the input cells, and then four words for each array. A scalar result replaces its first two.
[[clang::export_name("run")]] void run(size_t slot) {
  constexpr size_t kArrayWords = 4;
  const std::optional<Program>& program = slot_at(slot);
  if (!program) refuse("the slot holds no program");
  instance.cells.resize(program->cells.size());
  instance.arrays.resize(program->arrays.size());
  const size_t count = kCellWords * program->input_cells + kArrayWords * program->arrays.size();
  double* const frame = staged<double>(std::max(count, kCellWords)).data();

  const double* words = frame;
  for (size_t i = 0; i < program->input_cells; i++, words += kCellWords) {
    decode_cell(program->cells[i], words, instance.cells[i]);
  }
  for (StridedArray& array : instance.arrays) {
    array = host_array(words);
    words += kArrayWords;
  }
  evaluate(*program, instance.arrays, instance.cells.data(), 1, instance.scratch);
  const int32_t result = program->result_cell;
  if (result >= 0) encode_cell(program->cells[result], instance.cells[result], frame);
}

/// The stage has a frame as the addon takes it, whose header goes unused, and then the operands' memory.
[[clang::export_name("runRoutine")]] double run_routine(size_t code, size_t arity) {
  constexpr size_t kHeaderWords = 3;
  constexpr size_t kOperandWords = 1 + kLayoutWords;
  require(code < all_routines().size(), "an index is out of range");
  const Routine& routine = all_routines()[code];
  require(arity >= routine.min_operands && arity <= routine.max_operands,
          "the arrays do not fit the routine");
  const std::span<const double> frame =
      staged<const double>(kHeaderWords + kRoutineNumbers + kOperandWords * arity).subspan(kHeaderWords);

  Operand operands[kMaxRoutineOperands];
  for (size_t i = 0; i < arity; i++) {
    const double* const words = &frame[kRoutineNumbers + kOperandWords * i];
    require(words[0] >= 0 && words[0] < kDTypeCount, "an index is out of range");
    const auto dtype = static_cast<DType>(words[0]);
    operands[i] = {dtype, checked_array(instance.stage, dtype, words + 1)};
  }
  const RoutineTable& kernels = routine_table_of(wasm::kKernels);
  return routine.run({kernels, {operands, arity}, frame.first<kRoutineNumbers>(), 1, instance.scratch});
}

}  // namespace binding
}  // namespace lanewise
