"""For csv-python.test.ts: `write FOLDER` makes seeded tables with their values as .npy; `read FOLDER` reads ours."""
import csv
import sys
from pathlib import Path

import numpy as np

command, folder = sys.argv[1], Path(sys.argv[2])
random = np.random.default_rng(15)


def pick(*choices):
    return choices[random.integers(len(choices))]


def numbers():
    shape = (pick(1, 2, 150), pick(1, 2, 5))
    values = random.standard_normal(shape) * 10.0 ** random.integers(-30, 30, shape)
    values[random.random(shape) < 0.05] = pick(np.nan, np.inf, -np.inf, -0.0)
    return values


def write():
    for k in range(60):
        values, path = numbers(), folder / f"savetxt{k}.txt"
        if k % 4 == 0:
            values = values.astype(complex)
            values.imag = values.real[::-1]
        delimiter = pick(" ", ",", "\t", ";", ", ")
        fmt = pick("%.18e", "%.6g", "%25.17g", "%+.4f") if k % 4 else "%.18e"
        np.savetxt(path, values, fmt, delimiter, pick("\n", "\r\n"), pick("", "two\nlines, 3"), pick("", "end"))
        np.save(f"{path}.npy", np.loadtxt(path, values.dtype, delimiter=delimiter.strip(" ") or None, ndmin=2))
    for k in range(60):
        values, path = numbers(), folder / f"labelled{k}.txt"
        delimiter = pick(",", ";", "\t")
        mark = pick(".", ",")
        with open(path, "w", newline="", encoding=pick("utf-8", "utf-8-sig", "utf-16", "cp1252")) as file:
            writer = csv.writer(file, delimiter=delimiter, quoting=pick(csv.QUOTE_MINIMAL, csv.QUOTE_ALL))
            writer.writerow(["label", *(f"é, {j}" for j in range(values.shape[1]))])
            for row in values.tolist():
                label = "x" + "".join(pick(*'ab €1,;\t"\n#') for _ in range(pick(0, 3, 8)))
                writer.writerow([label, *("" if x != x else repr(x).replace(".", mark) for x in row)])
        np.save(f"{path}.npy", values)


def read():
    for path in folder.glob("*.?sv"):
        expected = np.load(f"{path}.npy")
        delimiter = "," if path.suffix == ".csv" else "\t"
        np.testing.assert_array_equal(np.loadtxt(path, expected.dtype, delimiter=delimiter, ndmin=2), expected)
    with open(folder / "record.txt", newline="", encoding="utf-8") as file:
        print(ascii(list(csv.reader(file))))


{"write": write, "read": read}[command]()
