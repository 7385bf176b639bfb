import pickle

import pytest

from tanhwave.language import format_text, limits, members, read, read_section, write_system

BLOCK = "u' = u\nsolution\na0 = t\n"


def chain(formula, length):
    return BLOCK + "".join(f"a{i + 1} = {formula.format(f'a{i}')}\n" for i in range(length)) + f"u = a{length}"


PAST_A_LIMIT = {
    "file": ("#" * limits.FILE_SIZE + "\n", limits.FILE_SIZE),
    "tokens": ("u' = " + "u+" * limits.TOKENS, limits.TOKENS),
    "open brackets": ("u' = " + "(" * 10_000, limits.NESTING),
    "calls": ("u' = " + "exp(" * 10_000, limits.NESTING),
    "roots": ("u' = " + "√" * 10_000, limits.NESTING),
    "tower": ("u' = " + "u^" * 10_000 + "u", limits.NESTING),
    "divisions": ("u' = u" + "/u" * 10_000, limits.DEPTH),
    "divisions in a factor": ("u' = u*(u" + "/u*u" * 5_000 + ")", limits.DEPTH),
    "exponent": ("u' = u^100000", limits.EXPONENT),
    "negative exponent": ("u' = u^-201", limits.EXPONENT),
    "root": ("u' = u^(1/1000)", limits.EXPONENT),
    "computed exponent": ("u' = 9^9^9*u", limits.EXPONENT),
    "powers of powers": ("u' = ((u + 1)^99)^99", limits.EXPONENT),
    "exponent of a call": ("u' = tanh^999(u)", limits.EXPONENT),
    "assumption": ("u' = a*u\nassume a > 9^9^9", limits.EXPONENT),
    "degree": ("u' = u\ndegrees u = 1000000", limits.EXPONENT),
    "digits": ("u' = u*" + "9" * 5_000, limits.DIGITS),
    "decimal exponent": ("u' = u*1e-999999999", limits.DIGITS),
    "computed digits": ("u' = u*1e900^9", limits.DIGITS),
    "shift": ("u' = u[n+101]", limits.SHIFT),
    "computed shift": ("u' = u[n+10^9]", limits.SHIFT),
    "long shift": ("u' = u(n-" + "9" * 5_000 + ")", limits.SHIFT),
    "subscript": ("u_t = u_" + "x" * 10_000, limits.DERIVATIVE_ORDER),
    "primes": ("u = u" + "'" * 41, limits.DERIVATIVE_ORDER),
    "diff": ("u_t = diff(u^2, x, 1000000000)", limits.DERIVATIVE_ORDER),
    "nested derivatives": ("u_t = diff(u*diff(u^2, x, 30), x, 30)", limits.DERIVATIVE_ORDER),
    "names": ("u' = " + "+".join(f"c_{i}" for i in range(600)), limits.NAMES),
    "doubling abbreviations": (chain("{0}*{0}", 50), limits.FORMULA_SIZE),
    "squaring abbreviations": (chain("{}^2", 50), limits.EXPONENT),
    "a long chain of abbreviations": (chain("{} + 1", 3_000), limits.DEPTH),
    "an abbreviation as an exponent": (BLOCK + "k = 10^9\nu = t^k", limits.EXPONENT),
    "many large conditions": (chain("{0}*{0}", 14).replace("= t", "= c") + "\nwhere a14 = 1" * 9, limits.FORMULA_SIZE),
}


@pytest.mark.parametrize(("text", "limit"), PAST_A_LIMIT.values(), ids=PAST_A_LIMIT)
def test_past_a_limit_comes_a_diagnostic_that_names_it(text, limit):
    [section] = read(text).sections
    [diagnostic] = section.diagnostics
    assert (diagnostic.severity, diagnostic.code) == ("error", "limit")
    assert diagnostic.message.endswith(f" is {limit:,}.")
    assert not (section.system.readable and all(block.readable for block in section.blocks))
    assert format_text(text) == text


@pytest.mark.parametrize(
    "right",
    [
        "(" * limits.NESTING + "u" + ")" * limits.NESTING,
        "u*(1 + " * limits.NESTING + "u" + ")" * limits.NESTING,
        "u" + "/u" * (limits.DEPTH - 1),
        f"u^{limits.EXPONENT}",
        "9" * limits.DIGITS,
        f"u[n-{limits.SHIFT}]",
        f"diff(u, t, {limits.DERIVATIVE_ORDER})",
    ],
    ids=lambda text: text[:12],
)
def test_at_a_limit_a_system_can_be_printed_compared_and_sent(right):
    section = read_section(f"u' = {right}")
    assert section.diagnostics == ()
    assert read_section(write_system(section.system)).system == pickle.loads(pickle.dumps(section)).system


def test_the_deepest_block_can_be_expanded():
    [block] = read_section(chain("{} + 1", limits.DEPTH - 1)).blocks
    assert block.readable
    assert list(members(block)[0].functions) == ["u"]
