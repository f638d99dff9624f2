// Chooses among the targets in this build by what the CPU and the operating system support.
#pragma once

#include <vector>

#include "kernels/kernel_table.h"

namespace lanewise {

/// The kernels of each target that runs here, widest first. The last is always the scalar one.
std::vector<const KernelTable*> runnable_targets();

}  // namespace lanewise
