// The two passes of a product of sparse matrices. Threads share the lines, and each sums in a dense line of
// its own.
#include <algorithm>
#include <atomic>
#include <numeric>

#include "routines/sparse/operands.h"
#include "routines/sparse/sparse_routines.h"
#include "runtime/interruption.h"
#include "runtime/thread_pool.h"

namespace lanewise::sparse {
namespace {

using products::divide_up;
using products::round_up;

/// A thread is worth waking for this many multiplications.
constexpr size_t kMultiplicationsPerThread = size_t{1} << 17;

/// The places in a line, which is the first number. lib/sparse/multiply.ts shortens lines that are long and
/// nearly empty, so a few entries cannot ask for a vast dense line.
size_t length_for(const Call& call, size_t term_indices) {
  constexpr size_t kLongLine = size_t{1} << 24;
  const size_t entries = std::min(call.operands[term_indices].array.shape.cols, kMaxIndex);
  return call.choice(0, std::max(kLongLine, 8 * entries) + 1);
}

/// As if every line of terms were of the mean size. A thread's work must also outweigh its dense line.
size_t workers_for(const Call& call, const Pattern& weights, const Pattern& terms) {
  const size_t multiplications = weights.entries * divide_up(terms.entries, terms.lines + 1);
  return std::clamp<size_t>(multiplications / (kMultiplicationsPerThread + terms.length), 1, call.threads);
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

double count_product(const Call& call) {
  const auto starts = vector_at<uint32_t>(call, 0, DType::kInt32);
  const Pattern terms = pattern_at(call, 3, length_for(call, 4));
  const Pattern weights = pattern_at(call, 1, terms.lines);
  require(starts.size() == weights.lines + 1, "the factors do not fit the result");

  const size_t workers = workers_for(call, weights, terms);
  const size_t pitch = round_up(terms.length + 1, kCacheLine);
  auto* const marks = reinterpret_cast<uint32_t*>(call.scratch.reserve(workers * pitch * sizeof(uint32_t)));
  std::atomic<uint64_t> total = 0;
  share_lines(workers, weights.lines, [&](size_t worker, auto next_lines) {
    uint32_t* const own = marks + worker * pitch;
    std::fill_n(own, pitch, 0);
    for (Range lines = next_lines(); !lines.is_empty(); lines = next_lines()) {
      const uint64_t so_far = total;
      if (so_far > kMaxIndex) return;
      total +=
          call.kernels.sparse->count_lines(&starts[lines.begin + 1], lines_in(weights, lines), terms, own,
                                           static_cast<uint32_t>(lines.begin + 1), kMaxIndex - so_far);
    }
  });
  starts[0] = 0;
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  return static_cast<double>(total);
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
void fill_product(const TypedCall<T>& call) {
  const Lines<T> terms = lines_at(call, 6, length_for(call, 8));
  const Lines<T> weights = lines_at(call, 3, terms.lines);
  const Pattern pattern = lines_at(call, 0, terms.length);
  require(pattern.lines == weights.lines, "the factors do not fit the result");
  T* const values = vector_at<T>(call, 0, call.operands[0].dtype).data();
  uint32_t* const indices = vector_at<uint32_t>(call, 2, DType::kInt32).data();

  const size_t workers = workers_for(call, weights, terms);
  const size_t room = round_up(terms.length + kSparePlaces, 8 * kCacheLine);
  const size_t bytes = open_line_bytes(room, call.dense.width);
  std::byte* const scratch = call.scratch.reserve(workers * bytes);
  share_lines(workers, weights.lines, [&](size_t worker, auto next_lines) {
    const OpenLine open = open_line_in(scratch + worker * bytes, room, call.dense.width);
    for (Range lines = next_lines(); !lines.is_empty(); lines = next_lines())
      call.sparse.fill_lines({lines_in(pattern, lines), indices, values}, lines_in(weights, lines), terms,
                             open, static_cast<uint32_t>(lines.begin + 1));
  });
}

}  // namespace
}  // namespace lanewise::sparse

double lanewise::run_count_sparse_product(const Call& call) { return sparse::count_product(call); }

double lanewise::run_fill_sparse_product(const Call& call) {
  return sparse::with_dtype(call, [](const auto& typed) {
    sparse::fill_product(typed);
    return 0.0;
  });
}
