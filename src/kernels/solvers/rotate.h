// A Givens rotation of two vectors, as LAPACK rot.
#pragma once

#include "kernels/solvers/packed_panel.h"

namespace lanewise::LANEWISE_NAMESPACE::solvers {

/// No step is fused, so the bits are those of the formula, whatever the strides.
template <class E>
static void rotate_plane(const Panel& x, const Panel& y, const double* rotation) {
  using T = RealOf<E>;
  Element<E> sine = from_real<E>(static_cast<T>(rotation[1]));
  if constexpr (kIsPair<E>) sine.im = static_cast<T>(rotation[2]);
  const Reals<E> c = broadcast<Native<T>>(static_cast<T>(rotation[0]));
  const Lanes<E> s = spread(sine), back = spread(scaled(conjugate(sine), T(-1)));
  const auto turn = [&](Line<E> first, Line<E> second, size_t count) __attribute__((always_inline)) {
    for (size_t i = 0; i < count; i += kWidth<E>) {
      const Lanes<E> u = first.read(i), v = second.read(i);
      first.write(i, scaled(u, c) + s * v);
      second.write(i, scaled(v, c) + back * u);
    }
  };

  size_t done = 0;
  if (!kIsPair<E> && x.col_stride == 1 && y.col_stride == 1) {
    done = x.cols - x.cols % kWidth<E>;
    turn({static_cast<T*>(x.origin), 0}, {static_cast<T*>(y.origin), 0}, done);
  }
  constexpr size_t kRun = 256;
  alignas(64) T buffer[2 * kParts<E> * kRun];
  const PackedPanel<E> first = {buffer, kRun}, second = {buffer + kParts<E> * kRun, kRun};
  for (; done < x.cols; done += kRun) {
    const Panel x_run = columns_of<E>(x, done, kRun), y_run = columns_of<E>(y, done, kRun);
    const size_t last = (x_run.cols - 1) / kWidth<E> * kWidth<E>;
    first[0].write(last, zeros<E>());
    second[0].write(last, zeros<E>());
    pack(first, x_run);
    pack(second, y_run);
    turn(first[0], second[0], x_run.cols);
    unpack(first, x_run);
    unpack(second, y_run);
  }
}

}  // namespace lanewise::LANEWISE_NAMESPACE::solvers
