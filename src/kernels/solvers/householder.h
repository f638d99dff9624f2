// Householder QR of a narrow panel, with Q in the compact WY form I - V T V^H, as LAPACK geqrt2, the leaf of
// geqrf. A reflector is made as in larfg.
#pragma once

#include "kernels/solvers/packed_panel.h"

namespace lanewise::LANEWISE_NAMESPACE::solvers {

/// The lanes of x^H y from `from`, for padded lines. Halves are summed apart, so the error grows slowly.
template <class E>
static Lanes<E> inner_lanes(Line<E> x, Line<E> y, size_t from, size_t to) {
  constexpr size_t kRun = 32 * kStep<E>;
  if (to - from > kRun) {
    const size_t middle = from + (to - from + kRun) / (2 * kRun) * kRun;
    return inner_lanes(x, y, from, middle) + inner_lanes(x, y, middle, to);
  }
  Lanes<E> sums[kGroup<E>];
  LANEWISE_UNROLL for (Lanes<E>& sum : sums) sum = zeros<E>();
  for (size_t i = from; i < to; i += kStep<E>) {
    LANEWISE_UNROLL for (size_t g = 0; g < kGroup<E>; g++) {
      sums[g] = plus_inner_product(sums[g], x.read(i + g * kWidth<E>), y.read(i + g * kWidth<E>));
    }
  }
  LANEWISE_UNROLL for (size_t g = 1; g < kGroup<E>; g++) sums[0] = sums[0] + sums[g];
  return sums[0];
}

template <class E>
static Element<E> inner_product(Line<E> x, Line<E> y, size_t length) {
  return each_part(inner_lanes(x, y, 0, length), [](Reals<E> part) { return reduce_add(part); });
}

/// I - tau v v^H, whose adjoint takes a column to beta times a unit vector.
template <class E>
struct Reflector {
  Element<E> tau;
  RealOf<E> beta;
};

/// Turns a column that is zero above `j` into the v of its reflector, with v[j] = 1.
template <class E>
static Reflector<E> make_householder_reflector(Line<E> column, size_t j, size_t length) {
  using T = RealOf<E>;
  constexpr bool kIsSingle = sizeof(T) == 4;
  constexpr T kLeastSquares = kIsSingle ? 0x1p-80 : 0x1p-900, kScaleUp = kIsSingle ? 0x1p95 : 0x1p600;
  constexpr T kMostSquares = kIsSingle ? 0x1p100 : 0x1p900, kScaleDown = kIsSingle ? 0x1p-80 : 0x1p-600;

  Element<E> alpha = column.get(j);
  column.set(j, {});
  T below = inner_product(column, column, length).re;
  const T squares = below + squared_magnitude(alpha);
  const T scale = squares < kLeastSquares ? kScaleUp : squares > kMostSquares ? kScaleDown : 1;
  if (scale != 1) {
    alpha = scaled(alpha, scale);
    divide(column, from_real<E>(1 / scale), j + 1, length);
    below = inner_product(column, column, length).re;
  }

  Reflector<E> reflector = {{}, alpha.re / scale};
  bool is_reduced = below == 0;
  if constexpr (kIsPair<E>) is_reduced = is_reduced && alpha.im == 0;
  if (!is_reduced) {
    // The sign is the one for which alpha - beta does not cancel.
    const T norm = root(below + squared_magnitude(alpha));
    const T beta = alpha.re < 0 ? norm : -norm;
    const Element<E> head = alpha + from_real<E>(-beta);
    divide(column, head, j + 1, length);
    reflector = {each_part(head, [&](T part) { return part / -beta; }), beta / scale};
  }
  column.set(j, from_real<E>(1));
  return reflector;
}

template <class E>
static void householder_panel(const Panel& a, const Panel& v, const Panel& t, void* workspace) {
  const PackedPanel<E> columns = padded_copy<E>(transposed(a), workspace);
  for (size_t j = 0; j < a.cols; j++) {
    const Line<E> column = columns[j];
    Element<E> products[kMaxPanelWidth];
    const auto project = [&] {
      for (size_t k = 0; k < j; k++) products[k] = inner_product(columns[k], column, a.rows);
    };

    // x -= V T^H V^H x, for the reflectors so far.
    project();
    Element<E> coefficients[kMaxPanelWidth];
    for (size_t i = 0; i < j; i++) {
      Element<E> sum = {};
      for (size_t k = 0; k <= i; k++) sum = sum + conjugate(at<E>(t, k, i)) * products[k];
      coefficients[i] = sum;
    }
    subtract_earlier_lines(columns, j, coefficients, 0, a.rows);

    for (size_t i = 0; i < j; i++) {
      at<E>(a, i, j) = column.get(i);
      column.set(i, {});
    }
    const auto [tau, beta] = make_householder_reflector(column, j, a.rows);
    at<E>(a, j, j) = from_real<E>(beta);

    // The new column of T is -tau T V^H v, and then tau.
    project();
    for (size_t i = 0; i < j; i++) {
      Element<E> sum = {};
      for (size_t k = i; k < j; k++) sum = sum + at<E>(t, i, k) * products[k];
      at<E>(t, i, j) = scaled(sum * tau, RealOf<E>(-1));
    }
    at<E>(t, j, j) = tau;
  }
  unpack(columns, transposed(v));
}

}  // namespace lanewise::LANEWISE_NAMESPACE::solvers
