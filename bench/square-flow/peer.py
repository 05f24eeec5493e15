"""The paper's square flow with a SymPy kernel, solved by NumPy and LAPACK.

Usage: peer.py LENGTHSCALE NOISE DATA.csv POINTS.csv. The parametrization is taken from the paper, not derived.
"""

import sys

import numpy as np
import sympy as sp
from scipy.linalg import cho_solve, cholesky, solve_triangular

lengthscale, noise = float(sys.argv[1]), float(sys.argv[2])
data = np.loadtxt(sys.argv[3], delimiter=",", skiprows=1)
points = np.loadtxt(sys.argv[4], delimiter=",", skiprows=1, usecols=(0, 1))


def curl(g, x, y):
    stream = x * (x - 1) * y * (y - 1) * g
    return [stream.diff(y), -stream.diff(x)]


x1, y1, x2, y2 = sp.symbols("x1 y1 x2 y2")
base = sp.exp(-((x1 - x2) ** 2 + (y1 - y2) ** 2) / (2 * lengthscale**2))
entries = [curl(left, x2, y2) for left in curl(base, x1, y1)]
kernel = sp.lambdify((x1, y1, x2, y2), entries, "numpy", cse=True)


def covariance(a, b):
    return np.block(kernel(a[:, [0]], a[:, [1]], b[:, 0], b[:, 1]))


gram = covariance(data, data)
gram[np.diag_indices_from(gram)] += noise**2
factor = cholesky(gram, lower=True, overwrite_a=True, check_finite=False)
alpha = cho_solve((factor, True), np.concatenate([data[:, 2] - 1, data[:, 3]]), check_finite=False)

cross = covariance(points, data)
u, v = (cross @ alpha).reshape(2, -1)
explained = solve_triangular(factor, cross.T, lower=True, overwrite_b=True, check_finite=False)
prior = kernel(*points.T, *points.T)
variance = np.concatenate([prior[0][0], prior[1][1]]) - np.einsum("ij,ij->j", explained, explained)
u_sd, v_sd = np.sqrt(np.maximum(variance, 0)).reshape(2, -1)

result = np.column_stack([points, u + 1, u_sd, v, v_sd])
np.savetxt(sys.stdout, result, delimiter=",", header="x,y,u,u_sd,v,v_sd", comments="")
