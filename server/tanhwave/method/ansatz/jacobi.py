"""The calculus of Jacobi's functions, in the form X, Y, Z = L*ns(L*z), L*ds(L*z), L*cs(L*z).

All three have the residue 1 at z = 0, and X' = -YZ, Y' = -XZ, Z' = -XY. A = X^2 - Y^2 = L^2*m and B = X^2 - Z^2 = L^2
are constant. Moving by a half period changes the signs of two of them, which gives the four poles, or sheets.
"""

from functools import lru_cache

from flint import fmpq_mpoly, fmpq_mpoly_ctx

from tanhwave.algebra import Poly
from tanhwave.method.ansatz.series import Generators, Series

SIGNS = ((1, 1, 1), (1, -1, -1), (-1, 1, -1), (-1, -1, 1))
"""Of X, Y and Z on each sheet. Sheets compose as their indices do under exclusive or."""

CurvePoint = tuple[Poly, Poly, Poly, Poly]
"""X, Y and Z at an angle, and their common denominator."""

_RING = fmpq_mpoly_ctx.get(("X", "Y", "Z", "A", "B", "z"))
_X, _Y, _Z, _A, _B, _LOCAL = _RING.gens()


def _laurent(depth: int) -> list[fmpq_mpoly]:
    """Return z times X, Y and Z. With X the sum of x_k z^(2k - 1), X' = -YZ fixes (2k - 1) x_k + y_k + z_k."""
    second = (_A + _B) / 6
    rows = [[_RING.constant(1), second - offset / 2] for offset in (_RING.constant(0), _A, _B)]
    for k in range(2, (depth + 1) // 2):
        known = [-sum((rows[j - 1][i] * rows[j - 2][k - i] for i in range(1, k)), _RING.constant(0)) for j in range(3)]
        joint = (known[0] + known[1] + known[2]) / (2 * k + 1)
        for row, value in zip(rows, known, strict=True):
            row.append((value - joint) / (2 * k - 2))
    return [sum((value * _LOCAL ** (2 * k) for k, value in enumerate(row)), _RING.constant(0)) for row in rows]


_JACOBI = Generators(_RING, [-_Y * _Z, -_X * _Z, -_X * _Y], _laurent)


def _basis(order: int, sheet: int) -> fmpq_mpoly:
    """Return a function whose only principal part is a multiple of z^-order on the sheet.

    None has a simple pole alone: those of order 1 have this property in sums whose coefficients add up to zero.
    """
    x, y, z = SIGNS[sheet]
    simple = x * _X + y * _Y + z * _Z
    return simple if order == 1 else _JACOBI.derivative(_X**2 - _JACOBI.derivative(simple), order - 2)


def basis(order: int, sheet: int) -> Poly:
    """Return the basis function of this order and sheet as a polynomial in X, Y, Z, A, B and z."""
    return _JACOBI.integral(0, _basis(order, sheet)).poly


@lru_cache(maxsize=4096)
def expansion(order: int, sheet: int, derivatives: int, at_pole: bool, depth: int) -> Series:
    """Return a derivative of a basis function near z = 0, or near a regular point with the values X, Y and Z."""
    poly = _JACOBI.derivative(_basis(order, sheet), derivatives)
    return _JACOBI.at_pole(poly, depth) if at_pole else _JACOBI.at_regular_point(poly, depth)


def added(first: CurvePoint, second: CurvePoint) -> CurvePoint:
    """Return the point at the sum. Its denominator vanishes if the sum or the difference is a half period."""
    (x1, y1, z1, w1), (x2, y2, z2, w2) = first, second
    return _lowest(
        x1 * w1 * y2 * z2 - x2 * w2 * y1 * z1,
        y1 * w1 * x2 * z2 - y2 * w2 * x1 * z1,
        z1 * w1 * x2 * y2 - z2 * w2 * x1 * y1,
        (x2 * w1) ** 2 - (x1 * w2) ** 2,
    )


def doubled(point: CurvePoint) -> CurvePoint:
    x, y, z, w = point
    xy, xz, yz = (x * y) ** 2, (x * z) ** 2, (y * z) ** 2
    return _lowest(xy + xz - yz, xy + yz - xz, xz + yz - xy, 2 * x * y * z * w)


def _lowest(x: Poly, y: Poly, z: Poly, w: Poly) -> CurvePoint:
    common = w.gcd(x).gcd(y).gcd(z)
    return x / common, y / common, z / common, w / common
