// Solves with a triangle of a sparse matrix. A first pass finds the diagonal, so a singular one costs no
// data.
#include "routines/sparse/operands.h"
#include "routines/sparse/sparse_routines.h"

namespace lanewise::sparse {
namespace {

using namespace products;

enum Flag : uint8_t { kHasRows, kIsUpper, kIsUnit };

/// Right sides whose rows are not contiguous are solved in a copy, this many values across.
constexpr size_t kCopiedValues = 8;

/// The first entry of `run` whose index is `index` or more. A matrix that is triangular needs no search.
uint32_t first_at_or_after(const uint32_t* indices, Run run, size_t index) {
  auto [low, high] = run;
  if (high - low >= 2 && indices[high - 2] < index) low = high - 1;
  if (high - low >= 2 && indices[low + 1] >= index) high = low + 1;
  while (low < high) {
    const uint32_t middle = low + (high - low) / 2;
    if (indices[middle] < index)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

/// Writes the runs of `triangle` and gives -1, or gives the first line whose pivot is zero or has no entry.
template <class T>
double find_runs(Run* runs, const Triangle<T>& triangle, size_t width) {
  const Lines<T> a = triangle.matrix;
  const bool starts_at_diagonal = triangle.is_upper == triangle.is_by_rows;
  uint32_t begin = a.starts[0];
  for (size_t line = 0; line < a.lines; line++) {
    const uint32_t end = a.starts[line + 1];
    require(begin <= end && end <= a.entries, "the starts of sparse storage are out of order");
    const uint32_t pivot = first_at_or_after(a.indices, {begin, end}, line);
    const bool has_pivot = pivot < end && a.indices[pivot] == line;
    if (!triangle.is_unit &&
        (!has_pivot || (a.values[width * pivot] == 0 && a.values[width * pivot + width - 1] == 0)))
      return static_cast<double>(line);
    runs[line] = starts_at_diagonal ? Run{has_pivot ? pivot + 1 : pivot, end} : Run{begin, pivot};
    begin = end;
  }
  return -1;
}

template <class T>
double substitute(const TypedCall<T>& call) {
  const size_t width = call.dense.width;
  const Block<T> b = result_of<T>(call);
  const Lines<T> a = lines_at(call, 1, b.rows);
  require(a.lines == b.rows, "the triangle does not fit the right sides");

  const bool copies = b.cols > 1 && !has_contiguous_rows(b, width);
  const size_t panel = copies ? std::min(b.cols, kCopiedValues / width) : 0;
  const size_t run_bytes = round_up(a.lines * sizeof(Run), kCacheLine);
  std::byte* const scratch = call.scratch.reserve(run_bytes + b.rows * panel * width * sizeof(T));
  auto* const runs = reinterpret_cast<Run*>(scratch);
  const Triangle<T> triangle = {a, runs, call.flag(kHasRows), call.flag(kIsUpper), call.flag(kIsUnit)};
  const double singular = find_runs(runs, triangle, width);
  if (singular >= 0 || b.data == nullptr) return singular;

  if (!copies) call.sparse.substitute({b.data, b.row_stride}, triangle, b.cols);
  for (size_t first = 0; copies && first < b.cols; first += panel) {
    const Block<T> part = part_of(b, {0, b.rows}, Range{0, b.cols}.piece(first, panel));
    const Rows<T> copy = {reinterpret_cast<T*>(scratch + run_bytes),
                          static_cast<ptrdiff_t>(width * part.cols)};
    call.dense.copy(copy, read_only(part));
    call.sparse.substitute(copy, triangle, part.cols);
    call.dense.combine(part, {copy.data, copy.stride}, {}, {});
  }
  return -1;
}

}  // namespace
}  // namespace lanewise::sparse

double lanewise::run_substitute_compressed(const Call& call) {
  return sparse::with_dtype(call, [](const auto& typed) { return sparse::substitute(typed); });
}
