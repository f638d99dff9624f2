"""Answers the requests of lib/cli/harness/peer.ts for NumPy."""

import json
import signal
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

    def compute(self) -> tuple[float, bytes]:
        """Runs once, and gives the seconds and the last statement's value as float64s, a complex number as two."""
        statements, _, last = self.timed.rpartition("; ")
        start = timeit.default_timer()
        exec(statements, self.names)
        value = eval(last, self.names)
        seconds = timeit.default_timer() - start
        result = np.asarray(eval(self.compared, {"result": value}))
        return seconds, result.astype(np.complex128 if np.iscomplexobj(result) else np.float64).tobytes()


def main() -> None:
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))  # An orderly exit removes a workload's files.
    for line in sys.stdin:
        request = json.loads(line)
        seconds, values = 0.0, b""
        if request["do"] == "select":
            workload = Workload(**request["choice"])
        elif request["do"] == "compute":
            seconds, values = workload.compute()
        else:
            seconds = workload.timer.timeit(request["calls"])
        sys.stdout.buffer.writelines([f"{seconds} {len(values) // 8}\n".encode(), values])
        sys.stdout.buffer.flush()


main()
