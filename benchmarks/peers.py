"""The algebraic systems of step 3, and two other programs that solve them."""

import re
import subprocess
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from tanhwave.algebra import Component, Poly, factors
from tanhwave.algebra.polynomials import distinct
from tanhwave.language import read_section
from tanhwave.method.options import Options
from tanhwave.method.reductions import reduced
from tanhwave.method.step1_transform import transform
from tanhwave.method.step2_degrees.plan import find_degrees
from tanhwave.method.step3_equations import AlgebraicSystem, algebraic_systems
from tanhwave.method.step4_solve.painleve import PoleTest

ROUTES = {
    "minAssGTZ": "list parts = minAssGTZ(without(whole, nonzero));",
    "std, fglm": "finish(without(whole, nonzero));",
    "facstd, fglm": """
        list parts = facstd(whole, nonzero);
        for (k = 1; k <= size(parts); k++) { finish(without(parts[k], nonzero)); }""",
}
"""Singular's ways to the components. `finish` takes finitely many roots by FGLM and factoring, and others by GTZ."""


@dataclass(frozen=True)
class Problem:
    unknowns: Sequence[str]
    equations: Sequence[Poly]
    nonzero: Sequence[Poly]


def cases(text: str, options: Options) -> Iterator[AlgebraicSystem]:
    plan, test = find_degrees(transform(reduced(read_section(text).system)), options), PoleTest()
    systems = algebraic_systems(plan)
    return (system for candidate in plan.promised for system in systems[candidate] if test.passes(system.pattern))


def problem(case: AlgebraicSystem) -> Problem:
    wave, equations = case.wave, [poly for layer in case.layers() for poly in layer]
    return Problem(wave.unknowns, equations, distinct(factor for poly in case.nonzero for factor in factors(poly)))


def sympy_seconds(task: Problem, unknowns: Sequence[str]) -> float:
    """The time of `sympy.solve` alone, with an empty cache."""
    import sympy

    symbols = sympy.symbols(task.equations[0].context().names())
    equations = [
        sympy.Poly({tuple(map(int, powers)): int(value) for powers, value in poly.terms()}, *symbols).as_expr()
        for poly in task.equations
    ]
    sympy.core.cache.clear_cache()
    start = time.perf_counter()
    sympy.solve(equations, sympy.symbols(unknowns), dict=True)
    return time.perf_counter() - start


def singular_seconds(tasks: Sequence[Problem], limit: float, route: str = "minAssGTZ") -> float | None:
    """The time of one of the `ROUTES` by Singular's own clock, without its start. None past the limit."""
    output = _singular([_decomposition(task, route) for task in tasks], limit)
    return None if output is None else sum(map(int, re.findall(r"microseconds (\d+)", output))) / 1e6


def singular_holders(task: Problem, components: Sequence[Component], limit: float) -> list[int] | None:
    """For each prime that Singular finds, how many of these components hold its generic point. None past the limit."""
    tests = [
        f"if (size(reduce({_ideal([link.poly for link in each.chain])}, part)) == 0"
        f" and size(reduce({_ideal(each.nonzero)}, part)) == {len(each.nonzero)}) {{ holders++; }}"
        for each in components
    ]
    loop = f"""
        for (k = 1; k <= size(parts); k++) {{
            ideal part = std(parts[k]); int holders = 0;
            {" ".join(tests)}
            if (dim(part) >= 0) {{ "holders", holders; }}
            kill part, holders;
        }}"""
    output = _singular([_decomposition(task) + loop], limit)
    return None if output is None else [*map(int, re.findall(r"holders (\d+)", output))]


def _decomposition(task: Problem, route: str = "minAssGTZ") -> str:
    return f"""
        ring here = 0, ({", ".join(task.unknowns)}), dp;
        ideal whole = {_ideal(task.equations)}; ideal nonzero = {_ideal(task.nonzero)};
        start = rtimer;
        {ROUTES[route]}
        "microseconds", rtimer - start;"""


def _ideal(polys: Sequence[Poly]) -> str:
    return f"ideal({', '.join(map(str, polys)) or 0})"


_PRELUDE = """
    LIB "primdec.lib"; option(noredefine); system("--ticks-per-sec", 1000000); int start, k;
    proc saturated(ideal whole, poly factor) {
        def answer = sat(whole, factor);
        if (typeof(answer) == "list") { return(answer[1]); }
        return(answer);
    }
    proc without(ideal whole, ideal nonzero) {
        for (int j = 1; j <= size(nonzero); j++) { whole = saturated(whole, nonzero[j]); }
        return(whole);
    }
    proc finish(ideal whole) {
        option(redSB); whole = std(whole); option(noredSB);
        if (dim(whole) > 0) { def primes = minAssGTZ(whole); }
        if (dim(whole) == 0) {
            def graded = basering;
            execute("ring lexical = 0, (" + varstr(graded) + "), lp;");
            ideal shape = fglm(graded, whole); def split = factorize(shape[1]);
        }
    }"""
_START = 1.0
"""Seconds allowed for Singular to start and load its libraries."""


def _singular(scripts: Sequence[str], limit: float) -> str | None:
    program = (
        _PRELUDE
        + "".join(f"{script} if (defined(parts)) {{ kill parts; }} kill here;" for script in scripts)
        + " quit;"
    )
    try:
        done = subprocess.run(
            ["Singular", "-q", "--no-rc"], input=program, capture_output=True, text=True, timeout=limit + _START
        )
    except subprocess.TimeoutExpired:
        return None
    if done.returncode or "?" in done.stdout:
        raise RuntimeError(f"Singular failed: {done.stdout[:1000]}{done.stderr[:1000]}")
    return done.stdout
