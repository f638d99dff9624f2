// The symbolic and the numeric pass of Gustavson's A B (SpGEMM). Threads share the rows, and each has a
// sparse accumulator of its own.
#include <algorithm>
#include <atomic>
#include <numeric>

#include "lanewise/routines/sparse.h"
#include "routines/sparse/operands.h"
#include "runtime/interruption.h"
#include "runtime/thread_pool.h"

namespace lanewise::sparse {
namespace {

using products::divide_up;
using products::round_up;

/// A thread is worth waking for this many multiplications.
constexpr size_t kMultiplicationsPerThread = size_t{1} << 17;

/// lib/sparse/multiply.ts renumbers the columns of a factor that is wide and nearly empty, so a few entries
/// cannot ask for a vast dense accumulator.
void require_modest_width(const CompressedArgument& b) {
  constexpr uint64_t kWide = uint64_t{1} << 24;
  require(b.inner_size <= std::max(kWide, uint64_t{8} * b.entries),
          "a sparse factor is too wide for its entries");
}

/// As if every row of B were of the mean size. A thread's work must also outweigh clearing its accumulator.
size_t workers_for(const Context& context, const Pattern& a, const Pattern& b) {
  const size_t multiplications = a.entries * divide_up(b.entries, b.outer_size + 1);
  return std::clamp<size_t>(multiplications / (kMultiplicationsPerThread + b.inner_size), 1, context.threads);
}

/// Calls `task(worker, next_rows)` once for each worker. `next_rows()` gives it pieces in rising order, and
/// at last an empty one.
template <class Task>
void share_rows(size_t workers, size_t rows, const Task& task) {
  constexpr size_t kRowsPerLook = 256;
  const size_t share = std::min(kRowsPerLook, workers == 1 ? rows : divide_up(rows, 16 * workers));
  std::atomic<size_t> next = 0;
  parallel_for(static_cast<int>(workers), workers, [&](size_t worker, int) {
    task(worker, [&] {
      return Range{0, rows}.piece(is_interrupted() ? rows : next.fetch_add(share), share);
    });
  });
}

int64_t count_product(const CountSparseProductArguments& arguments, const Context& context) {
  require_modest_width(arguments.b);
  const std::span indptr(static_cast<uint32_t*>(arguments.indptr.data), arguments.indptr.length);
  const Pattern a = pattern_of(arguments.a);
  const Pattern b = pattern_of(arguments.b);

  const size_t workers = workers_for(context, a, b);
  const size_t pitch = round_up(b.inner_size + 1, kCacheLine);
  auto* const marks =
      reinterpret_cast<uint32_t*>(context.workspace.reserve(workers * pitch * sizeof(uint32_t)));
  std::atomic<uint64_t> total = 0;
  share_rows(workers, a.outer_size, [&](size_t worker, auto next_rows) {
    uint32_t* const own = marks + worker * pitch;
    std::fill_n(own, pitch, 0);
    for (Range rows = next_rows(); !rows.is_empty(); rows = next_rows()) {
      const uint64_t so_far = total;
      if (so_far > kMaxIndex) return;
      total += context.kernels.sparse->count_rows(&indptr[rows.begin + 1], rows_in(a, rows), b, own,
                                                  static_cast<uint32_t>(rows.begin + 1), kMaxIndex - so_far);
    }
  });
  indptr[0] = 0;
  std::partial_sum(indptr.begin(), indptr.end(), indptr.begin());
  return static_cast<int64_t>(total);
}

/// The bitmap, the sums and four lists, for `capacity` columns.
size_t accumulator_bytes(size_t capacity, size_t width) {
  return capacity / 8 + capacity * (width * sizeof(double) + 4 * sizeof(uint32_t));
}

Accumulator accumulator_in(std::byte* memory, size_t capacity, size_t width) {
  auto* const sums = reinterpret_cast<double*>(memory + capacity / 8);
  auto* const lists = reinterpret_cast<uint32_t*>(sums + width * capacity);
  std::fill(memory, reinterpret_cast<std::byte*>(lists + capacity), std::byte{0});
  return {.marks = lists,
          .bitmap = reinterpret_cast<uint64_t*>(memory),
          .sums = sums,
          .columns = lists + capacity,
          .sorted = lists + 2 * capacity,
          .temporary = lists + 3 * capacity};
}

template <class T>
void fill_product(const FillSparseProductArguments& arguments, const TypedContext<T>& context) {
  require_modest_width(arguments.b);
  const Csr<T> a = csr_of<T>(arguments.a);
  const Csr<T> b = csr_of<T>(arguments.b);
  const Pattern pattern = pattern_of(arguments.out);
  T* const values = static_cast<T*>(arguments.out.values);
  uint32_t* const indices = arguments.out.indices;

  const size_t workers = workers_for(context, a, b);
  const size_t capacity = round_up(b.inner_size + kAccumulatorPadding, 8 * kCacheLine);
  const size_t bytes = accumulator_bytes(capacity, context.dense.width);
  std::byte* const workspace = context.workspace.reserve(workers * bytes);
  share_rows(workers, a.outer_size, [&](size_t worker, auto next_rows) {
    const Accumulator spa = accumulator_in(workspace + worker * bytes, capacity, context.dense.width);
    for (Range rows = next_rows(); !rows.is_empty(); rows = next_rows())
      context.sparse.fill_rows({rows_in(pattern, rows), indices, values}, rows_in(a, rows), b, spa,
                               static_cast<uint32_t>(rows.begin + 1));
  });
}

}  // namespace
}  // namespace lanewise::sparse

int64_t lanewise::run_count_sparse_product(const CountSparseProductArguments& arguments,
                                           const Context& context) {
  return sparse::count_product(arguments, context);
}

void lanewise::run_fill_sparse_product(const FillSparseProductArguments& arguments, const Context& context) {
  sparse::with_dtype(context, arguments.out.dtype,
                     [&](const auto& typed) { sparse::fill_product(arguments, typed); });
}
