// Runs a program: each pass in turn, a large one on several threads.
#pragma once

#include <span>

#include "evaluator/program.h"
#include "runtime/memory.h"
#include "runtime/strided_array.h"

namespace lanewise {

/// `arrays` and `slots` are as many as the program has, with the input scalar slots filled. Throws Refusal if
/// the arrays of a pass differ in shape, or std::bad_alloc; either way no array has been written.
void evaluate(const Program& program, std::span<const StridedArray> arrays, ScalarSlot* slots, int threads,
              Workspace& workspace);

}  // namespace lanewise
