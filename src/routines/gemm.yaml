# The dense product. docs/extending.md describes the fields of a record.

- name: multiply
  doc: |
    `out = terms[0] + terms[1] + beta * addend`: BLAS gemm, gemv, ger, syrk, herk, syr2k and her2k. A term is
    `alpha * a * b`, where either factor may be conjugated first. A transpose is only a swap of strides, and a vector
    is a matrix of one row or one column. Even an `alpha` or a `beta` of 0 multiplies, and so keeps a NaN.

    - `addend` is `out` itself, or does not overlap it. Without it `out` is overwritten, whatever it held.
    - `symmetry` says that the sum of the terms, though not the addend, equals its transpose or adjoint.
    - `triangle` is the only part of `out` that is written, with the diagonal.
  job: Multiplication
  dtypes: { T: floating }
  parameters:
    out: write matrix T[m, n] or update if triangle
    terms:
      list: ProductTerm
      most: 2
      of:
        alpha: scale T
        a: matrix T[m, k]
        b: matrix T[k, n]
        conjugateA?: flag
        conjugateB?: flag
    addend?: matrix T[m, n]
    beta?: scale T = 1
    symmetry?: choice symmetric hermitian
    triangle?: choice lower upper
  requires:
    a triangle or a symmetry needs a square result: >-
      out.rows == out.cols || (symmetry == MultiplySymmetry::kNone && triangle == MultiplyTriangle::kNone)
  split: { by: splitGemm }
