// The driver of sparse triangular substitution, as Sparse BLAS ussm. A first pass finds the diagonal, so
// nothing is written if the matrix is singular.
#include "lanewise/routines/sparse.h"
#include "routines/sparse/operands.h"

namespace lanewise::sparse {
namespace {

using namespace products;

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

/// Writes the runs of `triangle` and gives -1, or gives the first outer index whose pivot is zero or has no
/// entry.
template <class T>
int64_t find_runs(Run* runs, const Triangle<T>& triangle, size_t width) {
  const Csr<T> a = triangle.matrix;
  const bool starts_at_diagonal = triangle.is_upper == triangle.is_by_rows;
  uint32_t begin = a.indptr[0];
  for (size_t outer = 0; outer < a.outer_size; outer++) {
    const uint32_t end = a.indptr[outer + 1];
    require(begin <= end && end <= a.entries, "the index pointers of sparse storage are out of order");
    const uint32_t pivot = first_at_or_after(a.indices, {begin, end}, outer);
    const bool has_pivot = pivot < end && a.indices[pivot] == outer;
    if (!triangle.is_unit &&
        (!has_pivot || (a.values[width * pivot] == 0 && a.values[width * pivot + width - 1] == 0)))
      return static_cast<int64_t>(outer);
    runs[outer] = starts_at_diagonal ? Run{has_pivot ? pivot + 1 : pivot, end} : Run{begin, pivot};
    begin = end;
  }
  return -1;
}

template <class T>
int64_t substitute(const SubstituteCompressedArguments& arguments, const TypedContext<T>& context) {
  const size_t width = context.dense.width;
  const Block<T> b = block_of<T>(arguments.b);
  const Csr<T> a = csr_of<T>(arguments.a);

  const bool copies = b.cols > 1 && !has_contiguous_rows(b, width);
  const size_t panel = copies ? std::min(b.cols, kCopiedValues / width) : 0;
  const size_t run_bytes = round_up(a.outer_size * sizeof(Run), kCacheLine);
  std::byte* const workspace = context.workspace.reserve(run_bytes + b.rows * panel * width * sizeof(T));
  auto* const runs = reinterpret_cast<Run*>(workspace);
  const Triangle<T> triangle = {a, runs, arguments.a.is_by_rows, arguments.is_upper, arguments.is_unit};
  const int64_t singular = find_runs(runs, triangle, width);
  if (singular >= 0 || b.data == nullptr) return singular;

  if (!copies) context.sparse.substitute({b.data, b.row_stride}, triangle, b.cols);
  for (size_t first = 0; copies && first < b.cols; first += panel) {
    const Block<T> part = part_of(b, {0, b.rows}, Range{0, b.cols}.piece(first, panel));
    const Rows<T> copy = {reinterpret_cast<T*>(workspace + run_bytes),
                          static_cast<ptrdiff_t>(width * part.cols)};
    context.dense.copy(copy, read_only(part));
    context.sparse.substitute(copy, triangle, part.cols);
    context.dense.combine(part, {copy.data, copy.stride}, {}, {});
  }
  return -1;
}

}  // namespace
}  // namespace lanewise::sparse

int64_t lanewise::run_substitute_compressed(const SubstituteCompressedArguments& arguments,
                                            const Context& context) {
  return sparse::with_dtype(context, arguments.b.dtype,
                            [&](const auto& typed) { return sparse::substitute(arguments, typed); });
}
