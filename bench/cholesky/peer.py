"""python3 peer.py N factorizes the matrix with entries 1/(1 + |i - j|/50), as ours.mjs does."""
import json
import sys
import time

import numpy as np
from scipy.linalg import cho_factor, toeplitz

n = int(sys.argv[1])
a = toeplitz(1 / (1 + np.arange(n) / 50))

# The transpose is in Fortran order, so LAPACK works in place and nothing is copied, checked or cleared.
start = time.perf_counter()
factor, _ = cho_factor(a.T, lower=True, overwrite_a=True, check_finite=False)
seconds = time.perf_counter() - start

print(json.dumps({"seconds": seconds, "logDeterminant": 2 * np.log(factor.diagonal()).sum()}))
