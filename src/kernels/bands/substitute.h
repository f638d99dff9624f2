// Substitution with a packed triangle or a triangular band, and one right side, as BLAS tpsv and tbsv.
#pragma once

#include "kernels/bands/products.h"

namespace lanewise::LANEWISE_NAMESPACE::bands {

/// With no more diagonals than this, each step waits for the last, and vectors gain nothing.
constexpr ptrdiff_t kSerialDiagonals = 12;

/// Solves for the unknowns `part` among themselves, going in the direction `kWay`. Each depends on the
/// `reach` before it, of which the nearest is kept in a register and is used last.
template <class E, ptrdiff_t kWay, class At>
LANEWISE_INLINE void solve_serially(Element<E>* x, Interval part, ptrdiff_t reach, bool is_unit, At at) {
  Element<E> last = {};
  ptrdiff_t i = kWay > 0 ? part.begin : part.end - 1;
  for (ptrdiff_t done = 0; done < part.end - part.begin; done++, i += kWay) {
    const ptrdiff_t known = done < reach ? done : reach;
    Element<E> rest = x[i];
    for (ptrdiff_t back = known; back > 1; back--) rest = rest - at(i, i - kWay * back) * x[i - kWay * back];
    if (known > 0) rest = rest - at(i, i - kWay) * last;
    last = is_unit ? rest : quotient<E>(rest, at(i, i));
    x[i] = last;
  }
}

/// A few unknowns at a time. Their rows take in the earlier unknowns, or their columns go to the later ones.
template <class E, bool kTransposed, ptrdiff_t kWay>
static void substitute_in_groups(Element<E>* x, const Band a, bool is_unit) {
  constexpr bool kStoresLower = kTransposed == (kWay < 0);
  constexpr Mode kMode = {.has_row_sums = !kTransposed, .has_column_sums = kTransposed, .subtracts = true};
  const auto at = [&](ptrdiff_t i, ptrdiff_t j) __attribute__((always_inline)) {
    return kTransposed ? row_of<E>(a, j)[i] : row_of<E>(a, i)[j];
  };
  const ptrdiff_t n = a.rows;
  const ptrdiff_t reach = kStoresLower ? -a.low : a.high;
  const ptrdiff_t size = reach <= kSerialDiagonals ? n : kGroup<E>;
  for (ptrdiff_t done = 0; done < n; done += size) {
    const Interval part =
        overlap(kWay > 0 ? Interval{done, done + size} : Interval{n - done - size, n - done}, {0, n});
    const Interval others = kStoresLower ? Interval{0, part.begin} : Interval{part.end, n};
    const bool has_others = others.begin < others.end;
    if (has_others && !kTransposed) sweep_rows<E, kMode>(a, part, others, {x, x, x, x, false});
    solve_serially<E, kWay>(x, part, reach, is_unit, at);
    if (has_others && kTransposed) sweep_rows<E, kMode>(a, part, others, {x, x, x, x, false});
  }
}

template <class E>
static void substitute_band(void* x, const Band& a, bool is_transposed, bool is_unit) {
  const bool is_lower = a.high <= 0;
  const auto run = is_transposed
                       ? (is_lower ? substitute_in_groups<E, true, -1> : substitute_in_groups<E, true, 1>)
                       : (is_lower ? substitute_in_groups<E, false, 1> : substitute_in_groups<E, false, -1>);
  run(static_cast<Element<E>*>(x), a, is_unit);
}

}  // namespace lanewise::LANEWISE_NAMESPACE::bands
