import { MAX_READINGS } from "./tables.js";

export const HEADER = `"""A Gaussian process whose samples obey linear constraints, exported by weylgp. It needs NumPy and Python 3.9.

Points are arrays of shape (n, len(INPUTS)). Each function takes a list of \`quantities\`, by default all of QUANTITIES.

    mean(x)           the posterior mean: a row for each point, a column for each quantity
    prior_mean(x)     the same before any data
    kernel(x, y)      the prior covariance; with q quantities, row p * q + k is quantity k at point p
    covariance(x, y)  the posterior covariance, laid out alike, without observation noise
"""

import itertools
import math
from functools import cache

import numpy as np

__all__ = ["INPUTS", "QUANTITIES", "mean", "prior_mean", "kernel", "covariance"]`;

/** The module's public functions. */
export const PUBLIC = `
def mean(x, quantities=None):
    """The posterior mean, of shape (points, quantities)."""
    x, rows = _points(x), _rows(quantities)
    result = _explicit(x, rows, fitted=True)
    for start in range(0, len(x), _BLOCK):
        block, out = x[start : start + _BLOCK], result[start : start + _BLOCK]
        if _SERIES:
            out += _series(block, rows)
        for row, points, weights in _WEIGHTS:
            points = np.reshape(points, (-1, len(INPUTS))).astype(float)
            for first in range(0, len(points), _BLOCK):
                others = slice(first, first + _BLOCK)
                out += _pushforward(block, rows, points[others], [row])[..., 0] @ weights[others]
    return result


def prior_mean(x, quantities=None):
    """The prior mean, of shape (points, quantities)."""
    return _explicit(_points(x), _rows(quantities), fitted=False)


def kernel(x, y=None, quantities=None):
    """The prior covariance between the points x and y, which are x again by default."""
    rows = _rows(quantities)
    return _prior(_points(x), rows, _points(x if y is None else y), rows)


def covariance(x, y=None, quantities=None):
    """The posterior covariance between the points x and y. The first call factorizes that of all readings."""
    if _READINGS is None:
        raise ValueError("A model of more than ${MAX_READINGS} readings is exported without them. Use weylgp predict.")
    prior = kernel(x, y, quantities)
    if not _READINGS:
        return prior
    informative, factor = _factor()

    def whitened(points):
        return np.linalg.solve(factor, _with_readings(_points(points), _rows(quantities))[informative])

    left = whitened(x)
    return prior - left.T @ (left if y is None else whitened(y))
`;

export const PROCESS = `
_BLOCK = 256


def _points(x):
    x = np.asarray(x, float)
    if x.ndim < 2:
        x = x.reshape(-1, 1) if len(INPUTS) == 1 else x.reshape(1, -1)
    if x.ndim != 2 or x.shape[1] != len(INPUTS) or not np.isfinite(x).all():
        raise ValueError(f"Expected finite points with a column for each of {INPUTS}, but got shape {x.shape}.")
    return x[:, _AXES]


def _rows(quantities):
    names = QUANTITIES if quantities is None else [quantities] if isinstance(quantities, str) else list(quantities)
    if not names or not set(names) <= set(QUANTITIES):
        raise ValueError(f"Expected some of the quantities {QUANTITIES}, but got {names}.")
    return [_ROWS.index(name) for name in names]


def _explicit(x, rows, fitted):
    result = np.zeros((len(x), len(rows)))
    for part in _PARTS:
        site = _Site(part, x)
        result += site.field(part["mean"], rows)
        for mode in part["modes"] if fitted else []:
            result += mode["coefficient"] * site.field(mode["field"], rows)
    return result


def _pushforward(x, rows, y, columns):
    """P k P'^T, of shape (x, rows, y, columns). A derivative by y is minus that by the offset x - y."""
    result = np.zeros((len(x), len(rows), len(y), len(columns)))
    for part in _PARTS:
        derivative = _derivatives(part["kernel"], x, y)
        here, there = map(_Site(part, x).terms, rows), map(_Site(part, y).terms, columns)
        for (i, first), (j, second) in itertools.product(enumerate(here), enumerate(there)):
            for (latent, a, left), (other, b, right) in itertools.product(first, second):
                if latent == other:
                    scale = (-1) ** sum(b) * part["weights"][latent] * np.outer(left, right)
                    result[:, i, :, j] += scale * derivative(tuple(m + n for m, n in zip(a, b)))
    return result


def _prior(x, rows, y, columns):
    result = np.zeros((len(x), len(rows), len(y), len(columns)))
    for i, j in itertools.product(range(0, len(x), _BLOCK), range(0, len(y), _BLOCK)):
        result[i : i + _BLOCK, :, j : j + _BLOCK] = _pushforward(x[i : i + _BLOCK], rows, y[j : j + _BLOCK], columns)
    result = result.reshape(len(x) * len(rows), len(y) * len(columns))
    for part in _PARTS:
        here, there = _Site(part, x), _Site(part, y)
        for mode in part["modes"]:
            result += mode["variance"] * np.outer(here.field(mode["field"], rows), there.field(mode["field"], columns))
    return result


def _read():
    return [(np.reshape(points, (-1, len(INPUTS))).astype(float), [row]) for row, points, _ in _READINGS]


def _with_readings(x, rows):
    return np.vstack([_prior(*read, x, rows) for read in _read()])


@cache
def _factor():
    """Which readings have any prior variance, and the Cholesky factor of their covariance."""
    matrix = np.hstack([_with_readings(*read) for read in _read()])
    informative = matrix.diagonal() > 0
    matrix[np.diag_indices_from(matrix)] += np.concatenate([noise for _, _, noise in _READINGS])
    return informative, np.linalg.cholesky(matrix[np.ix_(informative, informative)])
`;

export const SERIES = `
def _series(x, rows):
    """The operators applied to waves: products of cos(m omega x) for m >= 0 and sin(-m omega x) for m < 0."""
    if (x < _SERIES["lower"]).any() or (x > _SERIES["upper"]).any():
        box = {INPUTS[i]: ends for i, *ends in zip(_AXES, _SERIES["lower"], _SERIES["upper"])}
        raise ValueError(f"This mean holds only within {box}. Widen the problem's domain, and export it again.")
    waves = np.array(_SERIES["waves"])
    weights = np.reshape(_SERIES["weights"], (-1, len(waves)))

    @cache
    def along(axis, n):
        omega = abs(waves[:, axis]) * _SERIES["fundamentals"][axis]
        angle = np.outer(x[:, axis] - _SERIES["lower"][axis], omega)
        return _cosine(omega, angle - np.pi / 2 * (waves[:, axis] < 0), n)

    result, site = np.zeros((len(x), len(rows))), _Site(_PARTS[0], x)
    for i, row in enumerate(rows):
        for latent, orders, coefficient in site.terms(row):
            result[:, i] += coefficient * (math.prod(along(*each) for each in enumerate(orders)) @ weights[latent])
    return result
`;
