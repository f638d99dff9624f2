// The module's exports, as lib/backend/wasm/module.ts declares them. The host puts a call's arguments in the
// staging area, and reads its results from there.
#include <algorithm>
#include <array>
#include <optional>
#include <vector>

#include "evaluator/evaluator.h"
#include "evaluator/scalar_slots.h"
#include "routines/routines.h"

namespace lanewise {

namespace wasm {
extern const KernelTable kKernels;
}

namespace binding {
namespace {

constexpr size_t kCacheEntries = 256;

/// Memory that the host fills and reads. Block 0 is the staging area, and the others hold resident arrays.
struct HostBlock {
  Workspace memory;
  std::span<std::byte> bytes;
};

struct Instance {
  std::array<std::optional<Program>, kCacheEntries> programs;
  std::vector<HostBlock> blocks;

  // Kept from call to call, so that a call allocates nothing.
  std::vector<StridedArray> arrays;
  std::vector<ScalarSlot> slots;
  Workspace workspace;
};

[[clang::no_destroy]] constinit Instance instance;

std::span<std::byte> block_at(size_t block) {
  require(block < instance.blocks.size(), "an index is out of range");
  return instance.blocks[block].bytes;
}

/// The start of the staging area, as `count` values.
template <class T>
std::span<T> staged(size_t count) {
  const std::span<std::byte> area = block_at(0);
  require(count <= area.size() / sizeof(T), "the arguments do not fit the staging area");
  return {reinterpret_cast<T*>(area.data()), count};
}

std::optional<Program>& entry_at(size_t entry) {
  require(entry < kCacheEntries, "an index is out of range");
  return instance.programs[entry];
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

[[clang::export_name("cacheSize")]] size_t cache_size() { return kCacheEntries; }

/// Frees a block, and gives it `bytes` of new memory.
[[clang::export_name("reserveBlock")]] std::byte* reserve_block(size_t block, size_t bytes) {
  require(block <= instance.blocks.size() + 1, "an index is out of range");
  if (block >= instance.blocks.size()) instance.blocks.resize(block + 1);
  HostBlock& own = instance.blocks[block];
  own = {};
  own.bytes = {own.memory.reserve(bytes), bytes};
  return own.bytes.data();
}

[[clang::export_name("load")]] void load(size_t entry, size_t words) {
  entry_at(entry) = load_program(staged<const int32_t>(words), wasm::kKernels);
}

/// The staging area has the input scalar slots, and then four words for each array. A scalar result replaces
/// its first two.
[[clang::export_name("run")]] void run(size_t entry) {
  constexpr size_t kArrayWords = 4;
  const std::optional<Program>& program = entry_at(entry);
  if (!program) refuse("the cache entry holds no program");
  instance.slots.resize(program->slots.size());
  instance.arrays.resize(program->arrays.size());
  const size_t count = kSlotWords * program->input_slots + kArrayWords * program->arrays.size();
  double* const frame = staged<double>(std::max(count, kSlotWords)).data();

  const double* words = frame;
  for (size_t i = 0; i < program->input_slots; i++, words += kSlotWords) {
    decode_slot(program->slots[i], words, instance.slots[i]);
  }
  for (StridedArray& array : instance.arrays) {
    array = host_array(words);
    words += kArrayWords;
  }
  evaluate(*program, instance.arrays, instance.slots.data(), 1, instance.workspace);
  const int32_t result = program->result_slot;
  if (result >= 0) encode_slot(program->slots[result], instance.slots[result], frame);
}

/// The staging area starts with a frame as the addon takes it, whose header goes unused, and then the block
/// in which each operand lies.
[[clang::export_name("runRoutine")]] void run_routine(size_t code) {
  require(code < all_routines().size(), "an index is out of range");
  const Routine& routine = all_routines()[code];
  const std::span<double> frame = staged<double>(routine.frame_words + routine.operands);
  run_routine_frame(routine, {routine_table_of(wasm::kKernels), 1, instance.workspace}, frame,
                    [&](size_t operand) {
                      return block_at(static_cast<size_t>(to_integer(frame[routine.frame_words + operand])));
                    });
}

}  // namespace binding
}  // namespace lanewise
