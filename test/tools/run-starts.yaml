# The example of docs/extending.md.

- name: runStarts
  doc: Writes the index at which each run of equal elements starts, until `out` is full, and counts the runs.
  dtypes: { T: float integer }
  parameters:
    out: write vector int32[m] up to count
    x: vector T[n]
  results: { count: integer, longest: integer }
