import pickle
import random
from dataclasses import replace

import pytest
import sympy

from tanhwave.explain.derivation.frame import substitution_lines
from tanhwave.language import read_section, write
from tanhwave.method.reductions import reduced
from tanhwave.method.step1_transform import Term, Unsupported, transform, write_terms


def forms(text):
    section = read_section(text)
    assert not section.diagnostics
    return transform(reduced(section.system))


def rate_in(form):
    return write(form.substitution.rates[0]) if form.substitution.history else None


def check(text, *expected):
    """Each form of the system, as its equations and then its conditions."""

    def written(form):
        def constant(poly):
            return write_terms(Term(poly, ()), form)

        lines = [line.formula for line in substitution_lines(form)] or [
            f"{write_terms(equation, form)} = 0" for equation in form.equations
        ]
        lines += [f"{write_terms(each, form)} != 0" for each in form.denominators]
        lines += [f"{constant(each)} != 0" for each in form.nonzero]
        lines += [f"{constant(each)} == 0" for each in form.relations]
        return "; ".join(lines)

    assert tuple(map(written, forms(text))) == expected


def check_refusal(text, *expected):
    """Each diagnostic as its code, the text under it, and words of its message."""
    with pytest.raises(Unsupported) as caught:
        forms(text)
    found = caught.value.diagnostics
    assert [(each.code, text[slice(*each.span)]) for each in found] == [each[:2] for each in expected]
    for diagnostic, (*_, words) in zip(found, expected, strict=True):
        assert words in diagnostic.message


def test_products_are_expanded_and_collected():
    check(
        "u_t[n] = (1 + a*u[n])*(u[n+1] - u[n]) + u[n]^2", "u_t[n] - a*u[n]*u[n+1] + (a - 1)*u[n]^2 + u[n] - u[n+1] = 0"
    )


def test_derivatives_of_compound_expressions_are_carried_out():
    check("u_t = diff(u^2, x, 2)", "u_t - 2*u*u_xx - 2*u_x^2 = 0")


def test_decimals_are_exact():
    check("u_t = 0.1*u_x + 1/10*u_x", "5*u_t - u_x = 0")


def test_denominators_become_conditions():
    check("u_t = u/(a*(1 + u)^2)", "a*u^2*u_t + 2*a*u*u_t + a*u_t - u = 0; u + 1 != 0; a != 0")


def test_a_denominator_that_cancels_is_still_a_condition():
    check("u_t = u^2/(u - 1) - 1/(u - 1)", "u_t - u - 1 = 0; u - 1 != 0")


def test_a_logarithm_may_stand_under_a_derivative():
    check("diff(log(1 + u), t) = u", "u_t - u^2 - u = 0; u + 1 != 0")


def test_each_term_knows_where_it_was_written():
    text = "u_t = u*(1 - u) - 3*u^2 + (u_x/2 + 2) + 0.5*u_x"
    (form,) = forms(text)
    origins = {write_terms(term, form): [text[slice(*span)] for span in term.spans] for term in form.equations[0]}
    assert origins == {
        "u_t": ["u_t"],
        "4*u^2": ["u*(1 - u)", "3*u^2"],
        "-u": ["u*(1 - u)"],
        "-u_x": ["u_x/2", "0.5*u_x"],
        "-2": ["2"],
    }


@pytest.mark.parametrize(
    "zero",
    [
        "sqrt(8) - 2*sqrt(2)",
        "sqrt(6) - sqrt(2)*sqrt(3)",
        "sqrt(1/2) - sqrt(2)/2",
        "2^(1/2)*2^(1/3) - 32^(1/6)",
        "sqrt(-4) - 2*I",
        "sqrt(4*a) - 2*sqrt(a)",
        "a^(3/2) - a*(a^(1/4))^2",
        "exp(2*a) - exp(a/2)^4",
        "exp(a + b) - exp(a)*exp(b)",
        "cosh(a) - (exp(a) + exp(-a))/2",
        "tanh(a)^2 + sech(a)^2 - 1",
        "sin(2*a) - 2*sin(a)*cos(a)",
        "exp(I*a) - cos(a) - I*sin(a)",
        "cos(pi/3) + sin(pi/4)^2 + exp(I*pi)",
        "log(a + b) - log(b + a) + log(1)",
    ],
)
def test_identities_between_constants_are_known(zero):
    (form,) = forms(f"u_t = u + ({zero})*u^2")
    assert write_terms(form.equations[0], form) == "u_t - u"


def test_atoms_come_with_their_relations():
    check(
        "u_t = sqrt(6)*u + sqrt(a)*u^2 + I*sin(b)",
        "u_t - sqrt(6)*u - sqrt(a)*u^2 - I*sin(b) = 0; "
        "sqrt(6)^2 - 6 == 0; a - sqrt(a)^2 == 0; I^2 + 1 == 0; sin(b)^2 + cos(b)^2 - 1 == 0",
    )


def test_only_atoms_that_cannot_vanish_are_marked():
    (form,) = forms("assume c = 0 \n u_t = exp(a)*u + cos(a)*u^2 + sqrt(a)*u^3 + sqrt(a - 1)*u^4 + c*pi")
    assert {write(atom.value) for atom in form.atoms if not atom.nonzero} == {"c", "cos(a)", "sqrt(a - 1)"}


def test_assumptions_become_conditions():
    check(
        "assume a = 2*b \n assume b > 1 \n assume a != 3 \n assume a >= 5 \n u_t = a*u + b",
        "u_t - a*u - b = 0; b - 1 != 0; a - 3 != 0; a - 2*b == 0",
    )


def test_liouville_has_a_form_for_each_sign():
    check(
        "u_xt = exp(u)",
        "u = log(w); w*w_xt - w_t*w_x - w^3 = 0; w != 0",
        "u = -log(w); -w*w_xt + w_t*w_x - w = 0; w != 0",
    )


def test_sine_gordon_has_an_imaginary_factor():
    check(
        "u_xt = sin(u)",
        "u = log(w)/I; 2*w*w_xt - 2*w_t*w_x - w^3 + w = 0; w != 0",
        "u = -log(w)/I; -2*w*w_xt + 2*w_t*w_x + w^3 - w = 0; w != 0",
    )


@pytest.mark.parametrize(
    ("text", "factors"),
    [
        ("u_xt = exp(2*u) - exp(-3*u)", ["1", "-1"]),
        ("u_xt = exp(u/2) + exp(u/3)", ["1/6", "-1/6"]),
        ("u_xt = exp(2*a*u) - exp(-4*a*u)", ["2*a", "-2*a"]),
        ("u_xt = sinh(u)*cosh(u)", ["2", "-2"]),
        ("u_xt = tanh(u)", ["2", "-2"]),
        ("u_xt = sin(u) + sin(u/2)", ["I/2", "-I/2"]),
        ("u_xt = 2^u", ["log(2)", "-log(2)"]),
        ("exp(u)*u_t = exp(u)*u*u_x", [None]),
    ],
)
def test_the_factor_is_the_largest_common_one(text, factors):
    assert [rate_in(form) for form in forms(text)] == factors


def test_only_functions_in_exponentials_are_substituted():
    check(
        "q_t = p \n p_t = exp(-b*q)",
        "q = log(w)/b; w_t - b*w*p = 0; w*p_t - 1 = 0; w != 0; b != 0",
        "q = -log(w)/b; -w_t - b*w*p = 0; p_t - w = 0; w != 0; b != 0",
    )


@pytest.mark.parametrize("seed", range(8))
def test_a_form_is_its_equation_times_something_that_cannot_vanish(seed):
    """Whatever the right side is, solving the form for v_t must give it back."""
    choose = random.Random(seed).choice
    pieces = ["u_x", "u_xx*a", "diff(u_x/(2 + u_x), x)", "sqrt(8)", "cos(a)", "1/(a + u_x)", "sqrt(a)", "tan(2*a)"]
    pieces += choose([["u", "u^2"], ["exp(2*u + a)", "sinh(u)", "diff(tanh(u), x)"], ["sin(a*u)", "cos(a*u/2 + 1)"]])
    right = " + ".join(f"{choose(pieces)}*({choose(pieces)} - {choose(pieces)})" for _ in range(3))
    section = read_section(f"functions u, v \n v_t = {right} + {pieces[-1]}")
    x, slope = sympy.symbols("x slope")
    a = sympy.Rational(3, 7)
    profile = sympy.Rational(1, 3) + x / 5 + x**2 / 7 + x**3

    def value(text, functions):
        for name, function in functions.items():
            for order in (3, 2, 1):
                text = text.replace(f"{name}_{'x' * order}", f"({sympy.diff(function, x, order)})")
        names = {"a": a, "x": x, "v_t": slope, "diff": sympy.diff, **functions}
        return sympy.sympify(text, locals=names).subs(x, sympy.Rational(1, 2)).evalf(30)

    expected = value(f"{right} + {pieces[-1]}", {"u": profile})
    for form in transform(reduced(section.system)):
        rate = rate_in(form)
        functions = {"w": sympy.exp(sympy.sympify(rate, {"a": a}) * profile)} if rate else {"u": profile}
        residual = value(write_terms(form.equations[0], form), functions)
        assert abs(complex(residual.subs(slope, expected))) < 1e-15 * abs(complex(residual.diff(slope).expand()))


@pytest.mark.parametrize(
    ("text", "term", "words"),
    [
        ("u_t + 2*sqrt(u_x)*u = 0", "2*sqrt(u_x)*u", "the equation w^2 = u_x"),
        ("u_t = sqrt(u) + (1 + u^2)^(2/3)", "(1 + u^2)^(2/3)", "the equation w^3 = u^2 + 1"),
        ("u_t = u_x^p*u", "u_x^p*u", "assume p = 2"),
        ("u_t = exp(sqrt(u))", "exp(sqrt(u))", "sqrt(u) is not polynomial"),
        ("u_t = atan(u^p)", "atan(u^p)", "u^p is not polynomial"),
        ("u_t = u*log(u)", "u*log(u)", "Substitute u = exp(w)"),
        ("u_t = exp(u_x)", "exp(u_x)", "linear"),
        ("u_t = exp(u^2)", "exp(u^2)", "linear"),
        ("u_t = exp(1/u)", "exp(1/u)", "linear"),
        ("u_t = atan(u)", "atan(u)", "new function"),
        ("u_xt = exp(u) + sin(u)", "sin(u)", "no common factor"),
        ("u_xt = exp(a*u) + exp(b*u)", "exp(b*u)", "factors a and b"),
        ("u_tt[n] = u[n+1] - 2*u[n] + u[n-1] - sin(u[n])", "sin(u[n])", "also stands outside"),
        ("u_t = 1/(u - u)", "1/(u - u)", "divides by zero"),
        ("u_t = u/(sqrt(2)^2 - 2)", "u/(sqrt(2)^2 - 2)", "divides by zero"),
    ],
)
def test_what_is_not_polynomial_is_refused_with_a_way_out(text, term, words):
    check_refusal(text, ("not-polynomial", term, words))


def test_an_exponent_may_be_an_assumed_parameter():
    check("assume p = 3 \n u_t = u^(p - 1)", "u_t - u^2 = 0; p - 3 == 0")


def test_an_exponential_that_cancels_leaves_a_polynomial():
    check("u_t = u^2*cosh(u)*sech(u)", "u_t - u^2 = 0")


def test_a_variable_is_never_taken_for_a_parameter():
    check_refusal("u_t + t*(6*u*u_x + u_xxx) = 0", ("explicit-variable", "t*(6*u*u_x + u_xxx)", "variable t"))


def test_every_term_that_is_in_the_way_is_named():
    check_refusal(
        "u_t[n] = (-1)^n*u[n+1] + sqrt(u[n]) + sqrt(u[n] + u[n-1])",
        ("explicit-variable", "(-1)^n*u[n+1]", "variable n"),
        ("not-polynomial", "sqrt(u[n] + u[n-1])", "w^2"),
    )


@pytest.mark.parametrize(
    ("term", "words"),
    [
        ("(u + u_x + u_xx + a + b + c)^150", "expanded terms is 20,000"),
        ("*".join(f"(u + a{index})" for index in range(40)), "expanded terms is 20,000"),
        ("diff(1/(1 + u*u_t + u_x^2), x, 35)", "expanded terms is 20,000"),
        ("sin(u + " + " + ".join(f"a{index}" for index in range(30)) + ")", "expanded terms is 20,000"),
        ("diff(u^40, x, 39)", "multiply out a system is 2,000,000"),
        ("u^150*u^150", "exponent is 200"),
        ("*".join(["(10^100 + u)"] * 20), "digits"),
    ],
    ids=lambda value: value[:24],
)
def test_a_blow_up_trips_a_limit(term, words):
    check_refusal(f"u_t = {term}", ("limit", term, words))


def test_each_function_in_an_exponential_doubles_the_forms_up_to_a_limit():
    def system(size):
        return "\n".join(f"u{index}_t = exp(u{index})" for index in range(size))

    assert len(forms(system(3))) == 8
    check_refusal(system(7), ("limit", system(7), "functions in exponentials is 6"))


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"readable": False}, "cannot be read"),
        ({"equations": ()}, "no equation"),
        ({"functions": ()}, "no unknown function"),
        ({"continuous": ()}, "no independent variable"),
    ],
)
def test_what_is_no_system_is_refused(change, words):
    with pytest.raises(Unsupported, match=words):
        reduced(replace(read_section("u_t = u").system, **change))


def test_a_refusal_survives_the_way_from_a_worker():
    with pytest.raises(Unsupported) as caught:
        forms("u_t = t")
    assert pickle.loads(pickle.dumps(caught.value)).diagnostics == caught.value.diagnostics
