# The unblocked steps of the dense factorizations. A panel has no more columns than rows, and neither it nor a
# triangle has more than 64. docs/extending.md describes the fields of a record.

- name: substitute
  doc: |
    Overwrites `b` with the solution of `lower * x = b`, as BLAS trsm. It reads nothing above the diagonal, nor a unit
    diagonal.
  dtypes: &floating { T: floating }
  parameters:
    b: update matrix T[m, n]
    lower: matrix T[m, m]
    isUnit: flag
    isConjugated: flag
  split: { along: n }

- name: swapRows
  doc: |
    Makes the swaps from the first or from the last, as LAPACK laswp. Step i exchanges rows i and `i + swaps[i]`. Being
    distances, swaps mean the same in any block that starts at their first row.
  dtypes: *floating
  parameters:
    a: update matrix T[m, n]
    swaps: vector int32[k]
    isBackwards: flag
  # Staging the rows costs more than exchanging them where they are.
  javascriptIf: '!isResident(a)'

- name: luPanel
  doc: |
    Overwrites a panel with its L and U, as LAPACK getf2, and writes the swaps that `swapRows` takes. A zero pivot leaves
    its column as it is.
  dtypes: *floating
  parameters:
    a: update matrix T[m, n]
    swaps: write vector int32[n]

- name: choleskyBlock
  doc: Overwrites a lower triangle with its factor, as LAPACK potf2, and gives -1; or gives the first pivot that is 0 or less.
  dtypes: *floating
  parameters:
    a: update matrix T[n, n]
  results: { pivot: integer }

- name: householderPanel
  doc: |
    Factors a panel as `(I - V T V^H) R`, the compact WY form, as LAPACK geqrt2. R overwrites the upper triangle of `a`.
    All of `v` is written, with its ones and zeros, and the upper triangle of `t`.
  dtypes: *floating
  parameters:
    a: update matrix T[m, n]
    v: write matrix T[m, n]
    t: update matrix T[n, n]

- name: norm1
  doc: The largest column sum of magnitudes, as LAPACK lange and lanhe. A Hermitian matrix is given by its lower triangle.
  dtypes: *floating
  parameters:
    a: matrix T[m, n]
    isHermitian: flag
  results: { norm: number }
  requires:
    expected a square matrix: '!is_hermitian || a.rows == a.cols'
  split: { along: n, combine: max, unless: isHermitian }

- name: rotate
  doc: '`x, y = c x + s y, c y - conj(s) x`: a Givens rotation, as LAPACK rot. Real vectors ignore `s.im`.'
  dtypes: *floating
  parameters:
    x: update matrix T[1, n]
    y: update matrix T[1, n]
    c: number
    s: complex
  split: { along: n, cached: true }
