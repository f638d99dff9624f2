// Runs the sparse routines on operands that touch an unreadable page, with their end or with their start, on
// every target. A load or a store that passes an operand ends the process. Each case runs on sound index
// arrays, whose result is checked, and then on corrupt ones, for which any result or a refusal will do.
#include <algorithm>
#include <cstdio>
#include <limits>
#include <random>
#include <stdexcept>
#include <vector>

#include "call_routine.h"
#include "fenced_memory.h"
#include "runtime/cpu.h"

namespace {

using namespace lanewise;

constexpr size_t kUsableBytes = size_t{1} << 20;
constexpr int kCases = 400;

using Operands = std::vector<Operand>;
using Scalars = std::vector<double>;

void expect(bool condition, const char* complaint) {
  if (!condition) throw std::logic_error(complaint);
}

double real(size_t count) { return static_cast<double>(count); }

/// With an alpha and a beta of 1.
Scalars product_scalars(size_t inner_size, bool is_by_rows) {
  return {1, 0, real(inner_size), real(is_by_rows), 0, 1, 0};
}

/// Every entry of a matrix is 1, and so is every element of a dense one.
template <class T>
class Fences {
 public:
  Fences(const KernelTable& kernels, DType dtype) : kernels_(routine_table_of(kernels)), dtype_(dtype) {
    for (std::byte*& memory : memories_) memory = fenced_memory(kUsableBytes);
  }

  void try_cases() {
    for (int i = 0; i < kCases; i++) {
      try_dense_product();
      try_sparse_product();
      try_substitution();
      if (i % 20 == 0) try_uneven_rows();
      if (i % 2 == 0) try_band_by_vector();
      if (i % 2 == 1) try_band_by_band();
    }
  }

 private:
  void try_dense_product() {
    used_ = 0;
    const size_t outer_size = 1 + draw(20);
    const size_t inner_size = 1 + draw(draw(8) == 0 ? 600 : 20);
    const size_t cols = draw(2) == 0 ? 1 : 1 + draw(70);
    const bool is_by_rows = draw(2) == 0;
    const size_t rows = is_by_rows ? outer_size : inner_size;
    Operands operands = {dense(rows, cols)};
    add_full_rows(operands, outer_size, inner_size);
    operands.push_back(dense(is_by_rows ? inner_size : outer_size, cols));
    if (draw(2) == 0) operands.push_back(dense(rows, cols));
    const Scalars scalars = product_scalars(inner_size, is_by_rows);
    run("multiplyCompressed", operands, scalars);
    expect(last_of(operands[0]) == real((is_by_rows ? inner_size : outer_size) + operands.size() - 5),
           "a product is wrong");
    run_corrupt("multiplyCompressed", operands, scalars);
  }

  /// Large enough for the kernels that go through groups of rows. The last row has one entry.
  void try_uneven_rows() {
    constexpr size_t kRows = 4096;
    used_ = 0;
    size_t entries = 0;
    const Operand indptr = indices(kRows + 1, [&](size_t outer) {
      return entries += outer == 0 ? 0 : outer == kRows ? 1 : draw(20);
    });
    const auto column_of = [&](size_t entry) { return entry == entries - 1 ? kRows - 1 : draw(kRows - 1); };
    const Operands operands = {dense(kRows, 1), dense(1, entries), indptr, indices(entries, column_of),
                               dense(kRows, 1)};
    const Scalars scalars = product_scalars(kRows, draw(2) == 1);
    run("multiplyCompressed", operands, scalars);
    expect(last_of(operands[0]) == 1, "a product with uneven rows is wrong");
    run_corrupt("multiplyCompressed", operands, scalars);
  }

  void try_band_by_vector() {
    used_ = 0;
    const size_t outer_size = 1 + draw(300);
    const size_t count = 1 + draw(10);
    const size_t inner_size = outer_size + count - 1;
    const bool is_by_rows = draw(2) == 0;
    Operands operands = {dense(is_by_rows ? outer_size : inner_size, 1)};
    add_band(operands, outer_size, count);
    operands.push_back(dense(is_by_rows ? inner_size : outer_size, 1));
    const Scalars scalars = product_scalars(inner_size, is_by_rows);
    run("multiplyCompressed", operands, scalars);
    expect(last_of(operands[0]) == real(is_by_rows ? count : 1), "a product with a band is wrong");
    run_corrupt("multiplyCompressed", operands, scalars);
  }

  void try_band_by_band() {
    used_ = 0;
    const size_t outer_size = 1 + draw(150);
    const size_t a_diagonals = 1 + draw(6);
    const size_t b_diagonals = 1 + draw(6);
    const size_t count = a_diagonals + b_diagonals - 1;
    Operands all;
    add_band(all, outer_size, count);
    add_band(all, outer_size, a_diagonals);
    add_band(all, outer_size + a_diagonals - 1, b_diagonals);
    try_both_passes(all, outer_size + count - 1, outer_size * count, 1);
  }

  void try_sparse_product() {
    used_ = 0;
    const size_t outer_size = 1 + draw(6);
    const size_t depth = 1 + draw(6);
    const size_t filled = 1 + draw(draw(4) == 0 ? 400 : 20);
    Operands all;
    add_full_rows(all, outer_size, filled);
    add_full_rows(all, outer_size, depth);
    add_full_rows(all, depth, filled);
    try_both_passes(all, draw(2) == 0 ? filled : 20 * filled, outer_size * filled, depth);
  }

  /// `all` is the product, A and B.
  void try_both_passes(const Operands& all, size_t inner_size, size_t entries, size_t last_value) {
    const double depth = real(all[7].array.shape.cols - 1);
    const Scalars factors = {depth, 1, real(inner_size), 1};
    const Scalars scalars = {real(inner_size), 1, depth, 1, real(inner_size), 1};
    const Operands patterns = {all[1], all[4], all[5], all[7], all[8]};
    expect(run("countSparseProduct", patterns, factors) == real(entries), "a count is wrong");
    run("fillSparseProduct", all, scalars);
    expect(last_of(all[0]) == real(last_value), "a sparse product is wrong");
    run_corrupt("fillSparseProduct", all, scalars);
    run_corrupt("countSparseProduct", patterns, factors);
    // The index pointers are now those of the corrupt factors, so this gets past its first row.
    run_or_be_refused("fillSparseProduct", all, scalars);
  }

  void try_substitution() {
    used_ = 0;
    const size_t order = 2 + draw(30);
    Operands operands = {dense(order, draw(2) == 0 ? 1 : 1 + draw(70))};
    add_full_rows(operands, order, order);
    const size_t is_upper = draw(2);
    const Scalars scalars = {real(order), real(draw(2)), real(is_upper), real(draw(2))};
    expect(run("substituteCompressed", operands, scalars) == -1, "a pivot is missed");
    expect(last_of(operands[0]) == real(is_upper), "a solution is wrong");
    run_corrupt("substituteCompressed", operands, scalars);
  }

  double run(const char* routine, const Operands& operands, const Scalars& scalars) {
    return call_routine(routine, {kernels_, 1, workspace_}, operands, scalars);
  }

  void run_or_be_refused(const char* routine, const Operands& operands, const Scalars& scalars) try {
    run(routine, operands, scalars);
  } catch (const Refusal&) {
    return;
  }

  /// Spoils the index arrays more and more.
  void run_corrupt(const char* routine, const Operands& operands, const Scalars& scalars) {
    for (int round = 0; round < 6; round++) {
      for (const auto& [dtype, array] : operands) {
        if (dtype != DType::kInt32 || draw(2) == 0) continue;
        int32_t& index = reinterpret_cast<int32_t*>(
            array.origin)[draw(2) == 0 ? array.shape.cols - 1 : draw(array.shape.cols)];
        using Limits = std::numeric_limits<int32_t>;
        const int32_t choices[] = {
            -1,           0, index ^ 1, index % 9999 + 1, static_cast<int32_t>(draw(700)), Limits::min(),
            Limits::max()};
        index = choices[draw(std::size(choices))];
      }
      run_or_be_refused(routine, operands, scalars);
    }
  }

  void add_full_rows(Operands& operands, size_t outer_size, size_t inner_size) {
    operands.push_back(dense(1, outer_size * inner_size));
    operands.push_back(indices(outer_size + 1, [&](size_t outer) { return outer * inner_size; }));
    operands.push_back(indices(outer_size * inner_size, [&](size_t entry) { return entry % inner_size; }));
  }

  /// Row k has `count` entries from column k on.
  void add_band(Operands& operands, size_t outer_size, size_t count) {
    operands.push_back(dense(1, outer_size * count));
    operands.push_back(indices(outer_size + 1, [&](size_t outer) { return outer * count; }));
    operands.push_back(
        indices(outer_size * count, [&](size_t entry) { return entry / count + entry % count; }));
  }

  template <class Index>
  Operand indices(size_t count, Index index_at) {
    const Operand operand = place(DType::kInt32, 1, count);
    expect(operand.array.origin != nullptr, "an index array is empty");
    for (size_t i = 0; i < count; i++)
      reinterpret_cast<int32_t*>(operand.array.origin)[i] = static_cast<int32_t>(index_at(i));
    return operand;
  }

  Operand dense(size_t rows, size_t cols) {
    const Operand operand = place(dtype_, rows, cols);
    for (size_t i = 0; i < width() * rows * cols; i++)
      reinterpret_cast<T*>(operand.array.origin)[i] = i % width() == 0 ? 1 : 0;
    return operand;
  }

  Operand place(DType dtype, size_t rows, size_t cols) {
    const size_t bytes = rows * cols * bytes_of(dtype);
    const bool is_column_major = draw(2) == 0;
    const double layout[] = {0, real(rows), real(cols), is_column_major ? 1 : real(cols),
                             is_column_major ? real(rows) : 1};
    std::byte* const start = memories_[used_++] + (draw(3) == 0 ? 0 : kUsableBytes - bytes);
    return {dtype, checked_array({start, bytes}, dtype, layout)};
  }

  double last_of(const Operand& operand) const {
    const auto& [origin, shape] = operand.array;
    return reinterpret_cast<const T*>(origin)[width() * (shape.rows * shape.cols - 1)];
  }

  size_t width() const { return is_complex(dtype_) ? 2 : 1; }
  size_t draw(size_t count) { return random_() % count; }

  const RoutineTable& kernels_;
  const DType dtype_;
  std::byte* memories_[kMaxRoutineOperands] = {};
  size_t used_ = 0;
  std::minstd_rand random_;
  Workspace workspace_;
};

}  // namespace

int main() try {
  for (const KernelTable* kernels : runnable_targets()) {
    for (const DType dtype : {DType::kFloat32, DType::kComplex64}) Fences<float>(*kernels, dtype).try_cases();
    for (const DType dtype : {DType::kFloat64, DType::kComplex128})
      Fences<double>(*kernels, dtype).try_cases();
    std::printf("%s: sparse routines kept within their operands\n", kernels->name);
  }
  return 0;
} catch (const std::exception& error) {
  std::printf("%s\n", error.what());
  return 1;
}
