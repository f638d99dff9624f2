"""Evaluates NumPy expressions for numpy.test.ts. It reads the operands and the expressions as JSON, and writes JSON."""
import json
import sys

import numpy as np
import scipy.sparse as sp
import scipy.sparse.linalg
from scipy import special

operands, expressions = json.load(sys.stdin)


def value_of(expression):
    names = {name: np.array(values, np.int32 if name == "i" else float) for name, values in operands.items()}
    names.update(np=np, la=np.linalg, sp=sp, special=special, S=sp.csr_array(names["S"]))
    try:
        value = eval(expression, names)
    except Exception as error:
        return {"error": type(error).__name__}
    return (value.toarray() if sp.issparse(value) else np.asarray(value)).tolist()


json.dump([value_of(expression) for expression in expressions], sys.stdout)
