"""Equations built around a random wave, with none of the solver's code.

The wave's generators are rational at every multiple of d. So is any monomial in the wave's shifts and derivatives, and
linear algebra on their values finds a combination of monomials that equals the wave's derivative by t.
"""

from itertools import combinations_with_replacement
from math import prod

import mpmath
from flint import fmpq, fmpq_mat, fmpq_mpoly_ctx

RING = fmpq_mpoly_ctx.get(("s", "c", "d", "g"))
S, C, D, G = RING.gens()
"""sn, cn and dn of xi, which are tanh, sech and sech at m = 1; and the tanh of xi + theta."""

POINTS = 40


class Planted:
    def __init__(self, random, ansatz, degrees, lattice=True):
        self.random, self.ansatz, self.degrees, self.lattice = random, ansatz, degrees, lattice
        self.names = "uvw"[: len(degrees)]
        self.step = random.choice([(fmpq(3, 5), fmpq(4, 5)), (fmpq(5, 13), fmpq(12, 13)), (fmpq(4, 5), fmpq(3, 5))])
        self.step += (random.choice([fmpq(9, 10), fmpq(19, 20)]) if ansatz == "elliptic" else self.step[1],)
        if ansatz == "elliptic" and self.step[0] < fmpq(1, 2):
            self.step = (*self.step[:2], fmpq(19, 20))
        self.m = (1 - self.step[2] ** 2) / self.step[0] ** 2
        self.offset = self.step[0] if ansatz == "shifted" else fmpq(random.choice([1, 2, 3]), 7)
        self.is_linear = True
        self.speed = self.number()
        self.profiles = [self.profile(degree) for degree in degrees]
        self.points = [(fmpq(0), fmpq(1), fmpq(1))]
        while len(self.points) < POINTS + 2:
            self.points.append(self.moved(*self.points[-1]))

    def number(self):
        return fmpq(self.random.choice([-3, -2, -1, 1, 2, 3]), self.random.choice([1, 2]))

    def profile(self, degree):
        if self.ansatz == "tanh":
            return sum((self.number() * S**power for power in range(degree + 1)), S * 0)
        shapes = {"sech": [C], "elliptic": [S, C, D], "shifted": [S - G], "rational": [S - G]}[self.ansatz]
        return self.number() + self.number() * self.random.choice(shapes) ** degree

    def moved(self, s, c, d):
        s1, c1, d1 = self.step
        below = 1 - self.m * (s * s1) ** 2
        above = s * c1 * d1 + s1 * c * d, c * c1 - s * s1 * d * d1, d * d1 - self.m * s * s1 * c * c1
        return tuple(value / below for value in above)

    def values(self, function, shift, order):
        poly = self.profiles[function]
        for _ in range(order):
            rules = C * D, -S * D, -self.m * S * C, 1 - G**2
            poly = sum((poly.derivative(index) * rule for index, rule in enumerate(rules)), S * 0)
        points = self.points[1 + shift :][:POINTS]
        return [poly(s, c, d, (s + self.offset) / (1 + s * self.offset)) for s, c, d in points]

    def equation(self, function):
        """None if the monomials that were drawn do not span the derivative."""
        places = [(shift, 0) for shift in (-1, 0, 1)] if self.lattice else [(0, order) for order in range(4)]
        jets = {
            (f"{name}[n{shift:+}]" if self.lattice else name + "_" * bool(order) + "x" * order): self.values(
                index, shift, order
            )
            for index, name in enumerate(self.names)
            for shift, order in places
        }
        monomials = [each for size in range(4) for each in combinations_with_replacement(jets, size)]
        monomials = [each for each in monomials if each != (f"{self.names[function]}_x",)]
        monomials.sort(key=lambda each: len(each) + 2 * self.random.random())
        columns = [[prod((jets[jet][k] for jet in each), start=fmpq(1)) for k in range(POINTS)] for each in monomials]
        target = [self.speed * value for value in self.values(function, 0, 1)]
        echelon, rank = fmpq_mat([*columns, target]).transpose().rref()
        rows = echelon.tolist()[:rank]
        pivots = [next(index for index, value in enumerate(row) if value) for row in rows]
        if pivots[-1] == len(monomials):
            return None
        self.is_linear &= all(len(monomials[at]) < 2 for row, at in zip(rows, pivots, strict=True) if row[-1])
        terms = ["*".join([f"({row[-1]})", *monomials[at]]) for row, at in zip(rows, pivots, strict=True) if row[-1]]
        return f"{self.names[function]}_t{'[n]' * self.lattice} = {' + '.join(terms)}"

    def system(self):
        equations = [self.equation(function) for function in range(len(self.names))]
        variables = "lattice n\ncontinuous t" if self.lattice else "continuous x, t"
        return (
            None if None in equations else "\n".join([variables, f"functions {', '.join(self.names)}", *equations, ""])
        )

    def block(self):
        s, c, _ = self.step
        lines = ["solution", f"xi = {'k*n' if self.lattice else 'x'} + ({self.speed})*t + 1/5"]
        if self.ansatz == "elliptic":
            lines += [f"{letter} = {letter}n(xi, {self.m})" for letter in "scd"]
            lines.append(f"k = {mpmath.ellipf(mpmath.asin(float(s)), float(self.m))}")
        else:
            lines += ["s = tanh(xi)", "c = sech(xi)", f"g = (s + {self.offset})/(1 + {self.offset}*s)"]
            lines.append(f"k = log({(1 + s) / c})")
        lines += [f"{name} = {profile}" for name, profile in zip(self.names, self.profiles, strict=True)]
        return "\n".join([*lines, ""])


def planted(random, ansatz, degrees, lattice=True):
    """The text of a system, and that of a block that solves it."""
    for _ in range(20):
        wave = Planted(random, ansatz, degrees, lattice)
        if (system := wave.system()) and not wave.is_linear:
            return system, wave.block()
    raise AssertionError("no equation was found")
