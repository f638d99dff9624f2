# Selections, running sums and searches. docs/extending.md describes the fields of a record.

- name: filter
  doc: Copies the elements of `x` at which `mask` is true, until `out` is full, and gives their number.
  dtypes: { T: all }
  parameters:
    out: write vector T[m] up to count
    x: vector T[n]
    mask: vector bool[n]
  results: { count: integer }
  split: { by: splitFilter }

- name: take
  doc: '`out[i] = x[indices[i]]`. An index that is out of range gives some element of `x`.'
  dtypes: { T: all, I: int32 int64 }
  parameters:
    out: write vector T[m]
    x: vector T[n]
    indices: vector I[m]
  requires:
    there are no elements to take: out.length == 0 || x.length > 0
  split: { along: m }
  # Copying 16 elements costs about as much as taking one in JavaScript.
  javascriptIf: x.cols > 16 * out.cols

- name: cumsum
  doc: '`out[i] = x[0] + ... + x[i]`. Integers give 64-bit sums of the same signedness.'
  dtypes: { S: floating int64 uint64, T: floating integer }
  parameters:
    out: write vector S[n]
    x: vector T[n]
  requires:
    the dtype of out is not that of the sums: out.dtype == dtype_of_sums(x.dtype)
  split: { by: splitCumsum }

- name: firstEqual
  doc: The index of the first element that equals `value`, or -1.
  dtypes: &searched { T: float integer }
  parameters: &withValue
    x: vector T[n]
    value: vector T[1]
  results: { index: integer }
  split: &fromStart { along: n, cached: true, combine: firstIndex }

- name: lastEqual
  doc: The index of the last element that equals `value`, or -1.
  dtypes: *searched
  parameters: *withValue
  results: { index: integer }
  split: { along: n, cached: true, combine: lastIndex }

- name: countEqual
  doc: How many elements equal `value`.
  dtypes: *searched
  parameters: *withValue
  results: { count: integer }
  split: { along: n, cached: true, combine: sum }

- name: firstDescent
  doc: The index of the first element that is not at or below the next, or -1.
  dtypes: *searched
  parameters:
    x: vector T[n]
  results: { index: integer }
  split: { along: n, cached: true, combine: firstIndex, overlap: 1 }

- name: firstNaN
  doc: The index of the first NaN, or -1.
  dtypes: *searched
  parameters:
    x: vector T[n]
  results: { index: integer }
  split: *fromStart

- name: firstNonFinite
  doc: The index of the first NaN or infinity, or -1.
  dtypes: *searched
  parameters:
    x: vector T[n]
  results: { index: integer }
  split: *fromStart
