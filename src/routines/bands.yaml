# Packed and banded matrices, of which only what is stored is read and written. docs/extending.md describes the fields
# of a record.

- name: multiplyBand
  doc: |
    `out = alpha * a * b + beta * addend`, as BLAS gbmv, sbmv, spmv, tpmv and their kin on each column of `b`. It never
    multiplies a structural zero. The scales and the addend are as in `multiply`.
  job: BandProduct
  dtypes: &floating { T: floating }
  parameters:
    out: write matrix T[m, n]
    alpha: scale T
    a: band T[m, k]
    conjugateA: flag
    b: matrix T[k, n]
    addend?: matrix T[m, n]
    beta?: scale T = 1
  split: { along: n }

- name: updateBand
  doc: |
    Adds `transpose(u) v` to what `a` stores, or overwrites that, as BLAS spr and spr2. `u` and `v` are one or two
    contiguous rows.
  dtypes: *floating
  parameters:
    a: update band T[m, n]
    u: matrix T[k, m]
    v: matrix T[k, n]
    adds: flag

- name: substituteBand
  doc: |
    Overwrites the columns of `b` with the solutions of `a x = b`, as BLAS tbsv and tpsv. `a` is a triangle, perhaps
    unit, and not strict.
  dtypes: *floating
  parameters:
    b: update matrix T[m, n]
    a: band T[m, m]
    isConjugated: flag
  split: { along: n }

- name: luBand
  doc: |
    Overwrites `a` with U and with the multipliers of each step, as LAPACK gbtrf; later swaps leave those where they are.
    Its top `-a.low` diagonals hold zeros, for the fill-in. A zero pivot leaves its column as it is.
  dtypes: *floating
  parameters:
    a: update columnBand T[n, n]
    swaps: write vector int32[n]

- name: eliminateBand
  doc: Applies the swaps and the eliminations of `luBand` to the columns of `b`, as in LAPACK gbtrs, or the adjoint of all that.
  dtypes: *floating
  parameters:
    b: update matrix T[m, n]
    factor: columnBand T[m, m]
    swaps: vector int32[m]
    isAdjoint: flag
  split: { along: n }

- name: choleskyBand
  doc: Overwrites a lower band with its factor, as LAPACK pbtrf, and gives -1; or gives the first pivot that is 0 or less.
  dtypes: *floating
  parameters:
    a: update columnBand T[n, n]
  results: { pivot: integer }
