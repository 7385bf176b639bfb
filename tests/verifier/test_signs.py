"""Laws of roots and logarithms that need a sign, on random real values under random assumptions."""

from random import Random

import pytest

from tanhwave.language import read_section
from tests.verifier.exact_stage import holds_for_real_constants
from tests.verifier.oracle import is_false_for_real_constants

ATOMS = "a b x 2 pi exp(x) exp(a) cosh(x+a) tanh(b) sinh(a) sin(a) cos(a) cos(x) sqrt(a) abs(b) log(a^2) atan(b)"
JACOBI = "sn(x,a) cn(x,a) dn(x,a)"
SHAPES = ("{}", "{}", "({} + {})", "({} - {})", "(1 - {})", "(1 + {})", "({}*{})", "({}/{})", "(1 - {}^2)", "(-{})")
LAWS = (
    "sqrt({A}^2) - {A}",
    "sqrt({A}^2) + {A}",
    "abs({A}) - {A}",
    "abs({A}*{B}) - abs({A})*{B}",
    "abs({A} + I*{B}) - sqrt({A}^2 + {B}^2)",
    "sqrt({A}*{B}) - sqrt({A})*sqrt({B})",
    "sqrt(1/{A}) - 1/sqrt({A})",
    "({A}^3)^(1/3) - {A}",
    "({A}^b)^(1/b) - {A}",
    "log({A}*{B}) - log({A}) - log({B})",
    "log({A}^2) - 2*log({A})",
    "log(exp({A})) - {A}",
    "log({A} + I*{B}) + log({A} - I*{B}) - log({A}^2 + {B}^2)",
    "cos(atan({A})) - 1/sqrt(1 + {A}^2)",
    "sin(atan({A}/{B})) - {A}/sqrt({A}^2 + {B}^2)",
    "asinh(sinh({A})) - {A}",
    "acosh(cosh({A})) - {A}",
)
BOUNDS = "a>0 a<0 b>0 b<-1 a>b a*b>0 a^2<1 a^2>1 0<a<1 a^2+b^2<2 0<a<pi -1<a<1 a>=b^2 sin(a)>0 exp(b)<a a/b>=1 2<a<4"


def section_of(seed):
    random = Random(seed)
    atoms = f"{ATOMS} {JACOBI if seed % 8 == 0 else ''}".split()

    def value(depth):
        return random.choice(SHAPES).format(value(depth - 1), value(depth - 1)) if depth else random.choice(atoms)

    law = random.choice(LAWS).format(A=value(random.randint(1, 2)), B=value(1))
    bounds = "".join(f"assume {bound}\n" for bound in random.sample(BOUNDS.split(), random.randint(0, 2)))
    return read_section(f"{bounds}continuous x\nfunctions u\nu = 0\nsolution\nu = {law}")


def is_proved_and_true(seed):
    section = section_of(seed)
    holds = holds_for_real_constants(section.system, section.blocks[0])
    assert not (holds and is_false_for_real_constants(section.system, section.blocks[0], 20)), section.text
    return holds


@pytest.mark.parametrize("start", (0, 60))
def test_what_the_exact_stage_accepts_is_true(start):
    assert 15 < sum(map(is_proved_and_true, range(start, start + 60))) < 45
