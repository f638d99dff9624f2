"""Reads and writes files with NumPy and SciPy, for scipy.test.ts.

Given a folder and some paths, it adds files of its own to the folder, and prints as JSON what each file holds.
"""

import hashlib
import json
import pathlib
import sys
from typing import Any

import numpy as np
import scipy.io
import scipy.sparse


def write_samples(folder: pathlib.Path) -> None:
    dense = np.arange(24.0).reshape(4, 6) % 5 / 3
    for name in ["csr", "csc", "coo", "dia", "bsr"]:
        sparse = scipy.sparse.bsr_array(dense, blocksize=(2, 3)).asformat(name)
        scipy.sparse.save_npz(folder / f"scipy-{name}.npz", sparse)
    for name in ["csr", "coo"]:
        scipy.sparse.save_npz(folder / f"scipy-vector-{name}.npz", scipy.sparse.coo_array(dense[1]).asformat(name))
    halves = np.arange(65536, dtype=np.uint16).view(np.float16)
    np.savez(folder / "numpy.npz", halves=halves[~np.isnan(halves)], swapped=np.asfortranarray(dense, ">c16"))
    scipy.io.mmwrite(folder / "scipy-symmetric.mtx", dense @ dense.T)


def summary(array: Any, is_text: bool) -> dict[str, Any]:
    """The dtype, the shape and a hash of the bytes: of a sparse array's CSR, or of a dense one's rows."""
    if scipy.sparse.issparse(array):
        csr = scipy.sparse.csr_array(array)
        csr.sum_duplicates()
        values, indices = csr.data, [csr.indptr.astype("<i4"), csr.indices.astype("<i4")]
    else:
        values, indices = array, []
    dtype = "float32" if values.dtype == np.float16 else values.dtype.name
    if is_text and dtype == "int64" and all(int(float(x)) == int(x) for x in values.flat):
        dtype = "float64"
    parts = [*indices, values.astype(dtype)]
    return {"dtype": dtype, "shape": array.shape, "hash": hashlib.sha1(b"".join(p.tobytes() for p in parts)).hexdigest()}


def read(path: str) -> Any:
    if ".mtx" in path:
        return summary(scipy.io.mmread(path), True)
    loaded = np.load(path)
    if path.endswith(".npy"):
        return summary(loaded, False)
    if "format" in loaded:
        return summary(scipy.sparse.load_npz(path), False)
    return {key: summary(array, False) for key, array in loaded.items()}


def main() -> None:
    folder = pathlib.Path(sys.argv[1])
    write_samples(folder)
    print(json.dumps({path: read(path) for path in [*map(str, folder.iterdir()), *sys.argv[2:]]}))


main()
