#include "evaluator/evaluator.h"

#include <algorithm>
#include <bit>
#include <cstring>

#include "evaluator/host_arrays.h"
#include "evaluator/pairwise.h"
#include "evaluator/tile_runner.h"
#include "runtime/interruption.h"
#include "runtime/thread_pool.h"

namespace lanewise {
namespace {

/// How often a pass asks whether it is interrupted.
constexpr size_t kTilesPerLook = 64;

/// The work, in the units of Pass::cost, that repays waking one more thread: about 60 microseconds.
constexpr double kWorkPerThread = 3e6;

/// Several chunks for each thread even out a late start or a slow core.
constexpr size_t kChunksPerThread = 8;

class PassRunner {
 public:
  PassRunner(const Program& program, const Pass& pass, std::span<const StridedArray> arrays,
             ScalarSlot* slots)
      : program_(program),
        pass_(pass),
        arrays_(arrays),
        slots_(slots),
        tiling_(pass, arrays.subspan(pass.first_array, pass.array_count)) {
    const size_t bytes = TileRunner::bytes_for(program, pass) + pass.reductions * sizeof(Pairwise);
    worker_bytes_ = (bytes + kCacheLine - 1) / kCacheLine * kCacheLine;
  }

  void run(int most_threads, Workspace& workspace) {
    const int threads = threads_worth_using(most_threads);
    if (pass_.is_by_row) return run_rows(threads, workspace);
    std::byte* const memory = threads > 1 ? run_shared(threads, workspace)
                                          : run_tiles(0, tiling_.count(), workspace.reserve(worker_bytes_));
    for_each_reduction([&](const Step& step) {
      const Partial total = trees(memory)[step.reduction].total(step.reducer);
      step.reducer.finish(&total, &slots_[step.operands.back().index]);
    });
  }

 private:
  [[nodiscard]] int threads_worth_using(int most) const {
    if (tiling_.count() < 2) return 1;
    const double shares =
        static_cast<double>(tiling_.elements()) * static_cast<double>(pass_.cost) / kWorkPerThread;
    if (shares < 2 || search() != Traversal::kAny) return 1;
    // Of the writes to one element the last must win, which takes one thread.
    const Location& destination = pass_.steps.back().operands.back();
    if (destination.space == Space::kArray) {
      const Rectangle& shape = arrays_[destination.index].shape;
      if ((shape.col_stride == 0 && !pass_.is_by_row) || (shape.rows > 1 && shape.row_stride == 0)) return 1;
    }
    return shares < most ? static_cast<int>(shares) : most;
  }

  /// The direction of the pass if it is a search, which can stop early, and kAny if not.
  [[nodiscard]] Traversal search() const {
    const Traversal last = pass_.reductions == 1 ? pass_.steps.back().reducer.traversal : Traversal::kAny;
    return last >= Traversal::kForwardSearch ? last : Traversal::kAny;
  }

  /// Formulas in a row tend to share arrays. Where any order will do, every other pass takes its long tiles
  /// last to first, and so begins with what the one before has left in the cache.
  [[nodiscard]] bool turns_back(size_t tiles) const {
    if (tiles < 2 || pass_.reductions > 0 || !tiling_.has_long_tiles()) return false;
    thread_local bool was_backward = false;
    was_backward = !was_backward;
    return was_backward;
  }

  /// Runs some tiles in one worker's memory, and gives that memory, which then holds their reductions.
  std::byte* run_tiles(size_t begin, size_t end, std::byte* memory) const {
    TileRunner runner(program_, pass_, arrays_.data(), slots_, memory);
    Pairwise* const reductions = trees(memory);
    for (size_t r = 0; r < pass_.reductions; r++) reductions[r].clear();
    const Traversal direction = search();
    const bool is_backward = direction == Traversal::kBackwardSearch || turns_back(end - begin);
    for (size_t i = begin; i < end; i++) {
      const Tile tile = tiling_[is_backward ? begin + end - 1 - i : i];
      for (const Step& step : pass_.steps) {
        if (step.reducer.accumulate == nullptr) {
          runner.compute(step, tile);
        } else if (step.reducer.traversal == Traversal::kPairwise) {
          Partial block = {};
          runner.accumulate(step, tile, block);
          reductions[step.reduction].push(step.reducer, block);
        } else {
          runner.accumulate(step, tile, reductions[step.reduction].running());
        }
      }
      if (direction != Traversal::kAny && reductions[0].running().has_value) break;
      if (is_interrupted_after(i - begin, kTilesPerLook)) break;
    }
    return memory;
  }

  /// As run_tiles, for all of the tiles. A chunk is a power of two of them, and so a subtree of every sum.
  std::byte* run_shared(int threads, Workspace& workspace) const {
    const size_t chunk = std::bit_ceil(tiling_.count() / (threads * kChunksPerThread));
    const size_t chunks = (tiling_.count() + chunk - 1) / chunk;
    std::byte* const memory =
        workspace.reserve(threads * worker_bytes_ + chunks * pass_.reductions * sizeof(Partial));
    auto* const totals = reinterpret_cast<Partial*>(memory + threads * worker_bytes_);
    parallel_for(threads, chunks, [&](size_t index, int worker) {
      const size_t end = std::min((index + 1) * chunk, tiling_.count());
      Pairwise* const reductions = trees(run_tiles(index * chunk, end, memory + worker * worker_bytes_));
      for_each_reduction([&](const Step& step) {
        totals[step.reduction * chunks + index] = reductions[step.reduction].total(step.reducer);
      });
    });
    for_each_reduction([&](const Step& step) {
      Pairwise& tree = trees(memory)[step.reduction];
      tree.clear();
      for (size_t index = 0; index < chunks; index++)
        tree.push(step.reducer, totals[step.reduction * chunks + index]);
    });
    return memory;
  }

  void run_rows(int threads, Workspace& workspace) const {
    const Step& step = pass_.steps.back();
    const size_t rows = tiling_.count() == 0 ? 0 : tiling_.rows();
    const size_t chunk = 1 + rows / (threads * kChunksPerThread);
    std::byte* const memory = workspace.reserve(threads * worker_bytes_);
    parallel_for(threads, (rows + chunk - 1) / chunk, [&](size_t index, int worker) {
      for (size_t row = index * chunk; row < std::min((index + 1) * chunk, rows); row++) {
        const size_t first = row * tiling_.across();
        const Partial total =
            trees(run_tiles(first, first + tiling_.across(), memory + worker * worker_bytes_))
                ->total(step.reducer);
        ScalarSlot result;
        step.reducer.finish(&total, &result);
        write_row(step.operands.back(), row, result);
        if (tiling_.across() >= kTilesPerLook ? is_interrupted() : is_interrupted_after(row, kTilesPerLook))
          return;
      }
    });
  }

  void write_row(const Location& target, size_t row, const ScalarSlot& result) const {
    if constexpr (kHostHoldsArrays) {
      store_tile(result.bytes, target.index, row, 0, 1, 1);
    } else {
      const auto& [origin, shape] = arrays_[target.index];
      const auto bytes = static_cast<ptrdiff_t>(bytes_of(target.dtype));
      std::memcpy(origin + static_cast<ptrdiff_t>(row) * shape.row_stride * bytes, result.bytes, bytes);
    }
  }

  [[nodiscard]] Pairwise* trees(std::byte* memory) const {
    return reinterpret_cast<Pairwise*>(memory + TileRunner::bytes_for(program_, pass_));
  }

  template <class Visit>
  void for_each_reduction(const Visit& visit) const {
    for (const Step& step : pass_.steps) {
      if (step.reducer.accumulate != nullptr) visit(step);
    }
  }

  const Program& program_;
  const Pass& pass_;
  std::span<const StridedArray> arrays_;
  ScalarSlot* slots_;
  Tiling tiling_;
  size_t worker_bytes_;
};

}  // namespace

void evaluate(const Program& program, std::span<const StridedArray> arrays, ScalarSlot* slots, int threads,
              Workspace& workspace) {
  // Only the last pass writes an array, so a refusal in any pass still comes before the first write.
  for (const Pass& pass : program.passes) {
    for (const StridedArray& array : arrays.subspan(pass.first_array, pass.array_count)) {
      const Rectangle& first = arrays[pass.first_array].shape;
      require(array.shape.rows == first.rows && array.shape.cols == first.cols,
              "the arrays of a pass differ in shape");
    }
    PassRunner(program, pass, arrays, slots).run(threads, workspace);
  }
  workspace.trim();
}

}  // namespace lanewise
