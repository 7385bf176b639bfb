import random

import pytest

from tests.method.step1_transform.test_forms import check_refusal, forms

EQUATION = "u_t = a*u + b*u^2"


@pytest.mark.parametrize(
    "claims",
    [
        "a > 0, a < 0",
        "a > 0, a <= 0",
        "a = 1, a = 2",
        "a = 1, a > 2",
        "a = 2*b, b = 1, a != 2",
        "a >= 1, a <= 1, a != 1",
        "a > b, b > a",
        "a = 2, a^2 < 1",
        "a > 0, b > 0, a*b < 0",
        "a/2 > 1, -a/3 > 0",
        "a^2 + b^2 < 0",
        "1 > 2",
    ],
)
def test_the_assumption_that_completes_a_contradiction_is_marked(claims):
    check_refusal(f"assume {claims} \n {EQUATION}", ("syntax", claims.split(", ")[-1], "never true"))


@pytest.mark.parametrize("claims", ["a^2 = -1, b > 0", "a >= 1, a <= 1", "1/a > 1, a < 1", "a = I*b, b^2 = 1", "2 > 1"])
def test_assumptions_that_can_be_met_pass(claims):
    assert forms(f"assume {claims} \n {EQUATION}")


@pytest.mark.parametrize("seed", range(40))
def test_assumptions_that_hold_at_a_point_pass(seed):
    chance, claims = random.Random(seed), []
    a, b = chance.choices([-2, -1, 1, 2], k=2)
    monomials = {"a": a, "b": b, "a^2": a * a, "a*b": a * b, "b^2": b * b}
    for _ in range(6):
        terms = [
            (chance.choice([-2, -1, 1, 2]), name) for name in chance.sample(sorted(monomials), chance.randint(1, 2))
        ]
        relation, gap = chance.choice([("=", 0), (">=", 0), ("<=", 0), (">", -1), ("<", 1), ("!=", 1)])
        bound = sum(number * monomials[name] for number, name in terms) + gap
        claims.append(f"{' + '.join(f'({number})*{name}' for number, name in terms)} {relation} {bound}")
    assert forms(f"assume {', '.join(claims)} \n {EQUATION}")
