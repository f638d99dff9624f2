"""Reads and writes files with NumPy and SciPy, for scipy.test.ts.

Given a folder and some paths, it adds files of its own to the folder, and prints as JSON what each file holds.
"""

import hashlib
import io
import json
import pathlib
import sys
import zipfile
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
    np.savez(folder / "numpy-keys.npz", **np.load(folder / "keys.npz"))
    write_spellings(folder / "numpy-spellings.npz")


def write_spellings(path: pathlib.Path) -> None:
    """An archive with a member for each spelling that NumPy takes of a type that `load` reads."""
    codes = [*np.typecodes["All"], *(f"{kind}{size}" for kind in "biufc" for size in [1, 2, 4, 8, 16])]
    with zipfile.ZipFile(path, "w") as archive:
        for descr in {*np.sctypeDict, *(order + code for order in ["", *"<>=|"] for code in codes)} - {"a"}:
            try:
                dtype = np.dtype(descr)
            except TypeError:
                continue
            if dtype.kind in "biufc" and dtype.char not in "gG":
                file = io.BytesIO()
                np.lib.format.write_array_header_1_0(file, {"descr": descr, "fortran_order": False, "shape": (3,)})
                archive.writestr(f"{descr}.npy", file.getvalue() + np.array([0, 1, 100], dtype).tobytes())


def summary(array: Any, is_text: bool) -> dict[str, Any]:
    """The dtype, the shape and a hash of the bytes: of a sparse array's CSR, or of a dense one's rows."""
    if scipy.sparse.issparse(array):
        csr = scipy.sparse.csr_array(array)
        csr.sum_duplicates()
        values, indices = csr.data, [csr.indptr.astype("<i4"), csr.indices.astype("<i4")]
    else:
        values, indices = array, []
    dtype = "float32" if values.dtype.name == "float16" else values.dtype.name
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
