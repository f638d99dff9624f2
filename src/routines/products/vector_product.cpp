// The driver of BLAS gemv, as a row times a matrix. Each task sums a piece of the result in a buffer, and
// then scales and writes it.
#include "routines/products/product.h"
#include "runtime/thread_pool.h"

namespace lanewise::products {
namespace {

/// The values in a piece of either vector. Pieces of the depth are added one by one, so results depend on it.
constexpr size_t kPieceValues = 3072;

/// A piece of the result is a multiple of this many elements: a whole number of any target's vectors, and of
/// the rows that a kernel takes at once.
constexpr size_t kPieceUnit = 48;

/// A thread is worth waking for this much of the matrix.
constexpr size_t kBytesPerThread = size_t{1536} << 10;

template <class T>
bool reads_columns(const Block<const T>& matrix, size_t width) {
  return has_contiguous_rows(transposed(matrix), width) &&
         (matrix.rows > 1 || !has_contiguous_rows(matrix, width));
}

/// The kernels conjugate nothing: x conj(M) is conj(conj(x) M).
template <class T>
void compute_piece(const Product<T>& product, Range cols, T* sums, T* copy_of_x) {
  const ProductKernels<T>& kernels = product.kernels;
  const size_t width = kernels.width;
  const auto& [vector, matrix, adjustment] = product.terms[0];
  const bool conjugates_vector = width == 2 && adjustment.conjugate_left != adjustment.conjugate_right;
  std::fill_n(sums, round_up(width * cols.size(), kPieceUnit), 0);

  const Range depth = {0, vector.cols};
  for (size_t first = 0; first < depth.end; first += kPieceValues / width) {
    const Block<const T> piece = part_of(vector, {0, 1}, depth.piece(first, kPieceValues / width));
    const bool copies = conjugates_vector || !has_contiguous_rows(piece, width);
    if (copies) kernels.copy({copy_of_x, 0}, piece);
    if (conjugates_vector) conjugate(copy_of_x, piece.cols);
    const T* const x = copies ? copy_of_x : piece.data;
    const T* const corner = address_of(matrix, first, cols.begin);
    if (reads_columns(matrix, width))
      kernels.add_dots(sums, {corner, matrix.col_stride}, cols.size(), piece.cols, x);
    else
      kernels.add_rows(sums, {corner, matrix.row_stride}, piece.cols, cols.size(), x);
  }

  if (width == 2 && adjustment.conjugate_right) conjugate(sums, cols.size());
  scale(sums, cols.size(), width, adjustment.scale);
  kernels.combine(part_of(product.out, {0, 1}, cols), {sums, 0}, product.beta,
                  part_of(product.addend, {0, 1}, cols));
}

}  // namespace

template <class T>
void multiply_vector(const Product<T>& product, int threads, Workspace& workspace) {
  const size_t width = product.kernels.width;
  const Block<const T>& matrix = product.terms[0].right;
  const Range cols = {0, matrix.cols};
  const size_t shares = matrix.rows * matrix.cols / (kBytesPerThread / sizeof(T) / width);
  const size_t workers = std::clamp<size_t>(shares, 1, threads);
  // Short pieces share the work evenly, but where rows are read they also cut each row into short runs.
  const size_t tasks = workers > 1 && reads_columns(matrix, width) ? 8 * workers : workers;
  const size_t piece =
      even_piece(cols.end, std::min(kPieceValues / width, divide_up(cols.end, tasks)), kPieceUnit);
  T* const buffers = reinterpret_cast<T*>(workspace.reserve(workers * 2 * kPieceValues * sizeof(T)));
  parallel_for(static_cast<int>(workers), divide_up(cols.end, piece), [&](size_t task, int worker) {
    T* const sums = buffers + 2 * kPieceValues * worker;
    compute_piece(product, cols.piece(task * piece, piece), sums, sums + kPieceValues);
  });
}

template void multiply_vector(const Product<float>&, int, Workspace&);
template void multiply_vector(const Product<double>&, int, Workspace&);

}  // namespace lanewise::products
