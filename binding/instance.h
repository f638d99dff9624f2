// What the addon holds for each JavaScript thread that loads it.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "evaluator/program.h"
#include "runtime/cpu.h"
#include "runtime/interruption.h"
#include "runtime/memory.h"
#include "runtime/strided_array.h"

namespace lanewise::binding {

struct Instance {
  static constexpr size_t kCacheEntries = 512;

  Instance(Watch::Question is_ending, void* thread) : watch(is_ending, thread) {}

  const Watch watch;
  const std::vector<const KernelTable*> targets = runnable_targets();
  std::array<std::optional<Program>, kCacheEntries> programs;

  // Kept from call to call, so that a call allocates nothing.
  std::vector<StridedArray> arrays;
  std::vector<ScalarSlot> slots;
  Workspace workspace;
};

}  // namespace lanewise::binding
