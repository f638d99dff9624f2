// Multiplies matrices that touch an unreadable page, first with their end and then with their start, on every
// target. A load or a store that passes an operand ends the process. All the factors hold ones.
#include <algorithm>
#include <cstdio>
#include <stdexcept>

#include "call_routine.h"
#include "fenced_memory.h"
#include "runtime/cpu.h"

namespace {

using namespace lanewise;

constexpr size_t kUsableBytes = size_t{1} << 20;

template <class T>
class Fences {
 public:
  Fences(const KernelTable& kernels, DType dtype) : kernels_(routine_table_of(kernels)), dtype_(dtype) {
    for (std::byte*& memory : memories_) {
      memory = fenced_memory(kUsableBytes);
      std::fill_n(reinterpret_cast<T*>(memory), kUsableBytes / sizeof(T), 1);
    }
  }

  void try_shapes() {
    for (const size_t m : {1, 2, 7, 17}) {
      for (size_t n = 1; n <= 66; n++) {
        for (const size_t k : {1, 17}) try_orders(m, n, k);
      }
    }
    for (size_t k = 0; k <= 35; k++) {
      for (const size_t m : {1, 17}) try_orders(m, 17, k);
    }
    try_orders(5, 70, 530);
    for (const size_t n : {2, 9, 33, 66}) {
      try_orders(n, n, 3, 1, 0);
      try_orders(n, n, 3, 0, 1);
      try_orders(n, n, 3, 0, 2);
    }
  }

 private:
  /// Each bit of `choices` is an operand's order, the end that touches the fence, or whether there is an
  /// addend.
  void try_orders(size_t m, size_t n, size_t k, double symmetry = 0, double triangle = 0) {
    for (unsigned choices = 0; choices < 32; choices++) {
      const auto place = [&](size_t index, size_t rows, size_t cols) {
        return operand(memories_[index], rows, cols, (choices >> std::min<size_t>(index, 2) & 1) != 0,
                       (choices & 8) != 0);
      };
      const size_t addends = (choices & 16) != 0 ? 1 : 0;
      const std::vector<Operand> operands = {place(2, m, n), place(0, m, k),
                                             place(1, k, n), kAbsent,
                                             kAbsent,        addends == 1 ? place(3, m, n) : kAbsent};
      // One term with an alpha of 1, the unused second term, and a beta of 1.
      call_routine("multiply", {kernels_, 1, workspace_}, operands,
                   {1, 1, 0, 0, 0, 0, 0, 0, 0, 1, 0, symmetry, triangle});

      // (1 + i)(1 + i) = 2 i
      const size_t width = is_complex(dtype_) ? 2 : 1;
      const T last = reinterpret_cast<const T*>(operands[0].array.origin)[width * m * n - 1];
      if (last != static_cast<T>(width * k + addends)) throw std::logic_error("a product is wrong");
    }
  }

  Operand operand(std::byte* memory, size_t rows, size_t cols, bool is_column_major, bool is_at_end) const {
    const size_t bytes = rows * cols * bytes_of(dtype_);
    const auto real = [](size_t count) { return static_cast<double>(count); };
    const double layout[] = {0, real(rows), real(cols), is_column_major ? 1 : real(cols),
                             is_column_major ? real(rows) : 1};
    return {dtype_, checked_array({memory + (is_at_end ? kUsableBytes - bytes : 0), bytes}, dtype_, layout)};
  }

  const RoutineTable& kernels_;
  const DType dtype_;
  /// The two factors, the result and the addend.
  std::byte* memories_[4] = {};
  Workspace workspace_;
};

}  // namespace

int main() try {
  for (const KernelTable* kernels : runnable_targets()) {
    for (const DType dtype : {DType::kFloat32, DType::kComplex64})
      Fences<float>(*kernels, dtype).try_shapes();
    for (const DType dtype : {DType::kFloat64, DType::kComplex128})
      Fences<double>(*kernels, dtype).try_shapes();
    std::printf("%s: products kept within their operands\n", kernels->name);
  }
  return 0;
} catch (const std::exception& error) {
  std::printf("%s\n", error.what());
  return 1;
}
