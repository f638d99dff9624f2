# Compressed sparse storage. docs/extending.md describes the fields of a record.

- name: multiplyCompressed
  doc: |
    `out = alpha * a * b + beta * addend` for a sparse `a`: SpMV and SpMM. It never multiplies a structural zero. The
    scales and the addend are as in `multiply`.
  job: CompressedProduct
  dtypes: &floating { T: floating }
  parameters:
    out: write matrix T[m, n]
    alpha: scale T
    a: compressed T[m, k]
    conjugateA: flag
    b: matrix T[k, n]
    addend?: matrix T[m, n]
    beta?: scale T = 1
  split: { along: n, by: splitCsrRows }

- name: countSparseProduct
  doc: |
    The symbolic pass of Gustavson's `a * b`. It writes the product's index pointers and gives its number of entries, or
    stops at some number above `MAX_INDEX`. For CSC, the caller exchanges the factors.
  parameters:
    indptr: update indices[p]
    a: csrPattern[m, k]
    b: csrPattern[k, n]
  results: { count: integer }
  requires:
    indptr does not fit the factors: indptr.length == a.outer_size + 1

- name: fillSparseProduct
  doc: |
    The numeric pass of Gustavson's `a * b`. It writes the indices and the values of a product whose index pointers are
    known. A sum that cancels stays an entry.
  dtypes: *floating
  parameters:
    out: write csr T[m, n]
    a: csr T[m, k]
    b: csr T[k, n]

- name: substituteCompressed
  doc: |
    Overwrites `b` with the solution of `T x = b`, where T is a triangle of `a`, and gives -1. If a pivot is zero or has
    no entry, it writes nothing and gives the first such.
  dtypes: *floating
  parameters:
    b: update matrix T[m, n]
    a: compressed T[m, m]
    isUpper: flag
    isUnit: flag
  results: { pivot: integer }
  requires:
    b repeats an element: '!repeats_elements(b)'
  split: { along: n, combine: firstFailure }
