"""Answers the requests of peer.ts for NumPy."""

import json
import sys
import timeit
from typing import Any

import numpy as np


class Workload:
    """Code and the arrays that it runs on."""

    def __init__(self, code: dict[str, str], arrays: list[dict[str, str]]) -> None:
        self.names: dict[str, Any] = {a["name"]: np.fromfile(a["path"], a["dtype"]) for a in arrays}
        self.names["np"] = np
        exec(code.get("setup", ""), self.names)
        self.timed = code["timed"]
        self.compared = code.get("compared", "result")
        # timeit puts the statements in the body of its loop, so no Python call is added to their time.
        self.timer = timeit.Timer(self.timed, globals=self.names)

    def save(self, path: str) -> None:
        """Writes the value of the last statement as float64s, a complex number as two."""
        statements, _, last = self.timed.rpartition("; ")
        exec(statements, self.names)
        result = np.asarray(eval(self.compared, {"result": eval(last, self.names)}))
        result.astype(np.complex128 if np.iscomplexobj(result) else np.float64).tofile(path)


def main() -> None:
    for line in sys.stdin:
        request = json.loads(line)
        if request["do"] == "load":
            workload = Workload(request["code"], request["arrays"])
        elif request["do"] == "save":
            workload.save(request["path"])
        print(workload.timer.timeit(request["calls"]) if request["do"] == "time" else 0, flush=True)


main()
