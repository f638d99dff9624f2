// The two passes of a product of sparse matrices. Threads share the lines, and each sums in a dense line of
// its own.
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

/// As if every line of terms were of the mean size. A thread's work must also outweigh its dense line.
size_t workers_for(const Context& context, const Pattern& weights, const Pattern& terms) {
  const size_t multiplications = weights.entries * divide_up(terms.entries, terms.lines + 1);
  return std::clamp<size_t>(multiplications / (kMultiplicationsPerThread + terms.length), 1, context.threads);
}

/// Calls `task(worker, next_lines)` once for each worker. `next_lines()` gives it pieces in rising order, and
/// at last an empty one.
template <class Task>
void share_lines(size_t workers, size_t lines, const Task& task) {
  constexpr size_t kLinesPerLook = 256;
  const size_t share = std::min(kLinesPerLook, workers == 1 ? lines : divide_up(lines, 16 * workers));
  std::atomic<size_t> next = 0;
  parallel_for(static_cast<int>(workers), workers, [&](size_t worker, int) {
    task(worker, [&] {
      return Range{0, lines}.piece(is_interrupted() ? lines : next.fetch_add(share), share);
    });
  });
}

int64_t count_product(const CountSparseProductArguments& arguments, const Context& context) {
  require_modest_width(arguments.b);
  const std::span starts(static_cast<uint32_t*>(arguments.indptr.data), arguments.indptr.length);
  const Pattern weights = pattern_of(arguments.a);
  const Pattern terms = pattern_of(arguments.b);

  const size_t workers = workers_for(context, weights, terms);
  const size_t pitch = round_up(terms.length + 1, kCacheLine);
  auto* const marks =
      reinterpret_cast<uint32_t*>(context.scratch.reserve(workers * pitch * sizeof(uint32_t)));
  std::atomic<uint64_t> total = 0;
  share_lines(workers, weights.lines, [&](size_t worker, auto next_lines) {
    uint32_t* const own = marks + worker * pitch;
    std::fill_n(own, pitch, 0);
    for (Range lines = next_lines(); !lines.is_empty(); lines = next_lines()) {
      const uint64_t so_far = total;
      if (so_far > kMaxIndex) return;
      total +=
          context.kernels.sparse->count_lines(&starts[lines.begin + 1], lines_in(weights, lines), terms, own,
                                              static_cast<uint32_t>(lines.begin + 1), kMaxIndex - so_far);
    }
  });
  starts[0] = 0;
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  return static_cast<int64_t>(total);
}

/// The bitmap, the sums and four lists, for `room` places.
size_t open_line_bytes(size_t room, size_t width) {
  return room / 8 + room * (width * sizeof(double) + 4 * sizeof(uint32_t));
}

OpenLine open_line_in(std::byte* memory, size_t room, size_t width) {
  auto* const sums = reinterpret_cast<double*>(memory + room / 8);
  auto* const lists = reinterpret_cast<uint32_t*>(sums + width * room);
  std::fill(memory, reinterpret_cast<std::byte*>(lists + room), std::byte{0});
  return {.marks = lists,
          .bitmap = reinterpret_cast<uint64_t*>(memory),
          .sums = sums,
          .places = lists + room,
          .sorted = lists + 2 * room,
          .spare = lists + 3 * room};
}

template <class T>
void fill_product(const FillSparseProductArguments& arguments, const TypedContext<T>& context) {
  require_modest_width(arguments.b);
  const Lines<T> weights = lines_of<T>(arguments.a);
  const Lines<T> terms = lines_of<T>(arguments.b);
  const Pattern pattern = pattern_of(arguments.out);
  T* const values = static_cast<T*>(arguments.out.values);
  uint32_t* const indices = arguments.out.indices;

  const size_t workers = workers_for(context, weights, terms);
  const size_t room = round_up(terms.length + kSparePlaces, 8 * kCacheLine);
  const size_t bytes = open_line_bytes(room, context.dense.width);
  std::byte* const scratch = context.scratch.reserve(workers * bytes);
  share_lines(workers, weights.lines, [&](size_t worker, auto next_lines) {
    const OpenLine open = open_line_in(scratch + worker * bytes, room, context.dense.width);
    for (Range lines = next_lines(); !lines.is_empty(); lines = next_lines())
      context.sparse.fill_lines({lines_in(pattern, lines), indices, values}, lines_in(weights, lines), terms,
                                open, static_cast<uint32_t>(lines.begin + 1));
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
