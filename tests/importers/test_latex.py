import re

import pytest

from tanhwave.importers import convert, recognise
from tests.importers.helpers import check, check_error

TODA = "u''[n] = (u'[n] + 1)*(u[n-1] - 2*u[n] + u[n+1])"
VOLTERRA = "u'[n] = u[n]*(v[n] - v[n-1])\nv'[n] = v[n]*(u[n+1] - u[n])"
KDV = "u_t + 6*u*u_x + u_xxx = 0"

# The lattices of Baldwin, Göktaş and Hereman's table, in its notation.
LATTICES = {
    r"\ddot{u}_n(t) = (\dot{u}_n + 1)(u_{n-1} - 2u_n + u_{n+1})": TODA,
    r"""\frac{\partial^2 u_n}{\partial x \partial t}(x,t) = \left( \frac{\partial u_n}{\partial t}+1 \right)
        \left( u_{n-1} - 2 u_n + u_{n+1} \right)""": "u_xt[n] = (u_t[n] + 1)*(u[n-1] - 2*u[n] + u[n+1])",
    r"""\begin{aligned} \dot{u}_n(t) & = u_n(v_n - v_{n-1}) \\
        \dot{v}_n(t) & = v_n(u_{n+1} - u_n) \end{aligned}""": VOLTERRA,
    r"""\begin{aligned} \dot{u}_n(t) = (\alpha + u_n v_n)(u_{n+1} + u_{n-1})- 2 \alpha u_n \\
        \dot{v}_n(t) = -(\alpha + u_n v_n)(v_{n+1} + v_{n-1}) + 2\alpha v_n \end{aligned}""": """
        u'[n] = (alpha + u[n]*v[n])*(u[n+1] + u[n-1]) - 2*alpha*u[n]
        v'[n] = -(alpha + u[n]*v[n])*(v[n+1] + v[n-1]) + 2*alpha*v[n]""",
    r"""\begin{aligned} \dot{u}_n(t) &= (1 + \alpha u_n)(v_n-v_{n-1}) \\
        \dot{v}_n(t) &= v_n (u_{n+1}-u_n + \alpha v_{n+1} - \alpha v_{n-1}) \end{aligned}""": """
        u'[n] = (1 + alpha*u[n])*(v[n] - v[n-1])
        v'[n] = v[n]*(u[n+1] - u[n] + alpha*v[n+1] - alpha*v[n-1])""",
    r"""\begin{aligned} \dot{u}_n(t) & = (u_{n+1} - v_n)v_n - (u_{n-1} - v_{n-1})v_{n-1} \\
        \dot{v}_n(t) & = v_n(u_{n+1} - u_n) \end{aligned}""": """
        u'[n] = (u[n+1] - v[n])*v[n] - (u[n-1] - v[n-1])*v[n-1]
        v'[n] = v[n]*(u[n+1] - u[n])""",
    r"\dot{u}_n(t) = (\alpha - u_n^2)(u_{n+1} - u_{n-1})": "u'[n] = (alpha - u[n]^2)*(u[n+1] - u[n-1])",
    r"\dot{u}_n(t) = (1 + \alpha u_n + \beta u_n^2)(u_{n-1} - u_{n+1})": (
        "u'[n] = (1 + alpha*u[n] + beta*u[n]^2)*(u[n-1] - u[n+1])"
    ),
    r"""\left\{ \begin{aligned} u_{yt} + v_{xx} + u_xu_y + uu_{xy} & = 0, \\
        v_t + u_x + u_{xxy} + u_xv + uv_x & = 0, \end{aligned} \right.""": """
        u_yt + v_xx + u_x*u_y + u*u_xy = 0
        v_t + u_x + u_xxy + u_x*v + u*v_x = 0""",
}


def squeezed(latex):
    return re.sub("[+-]", r"\\!\g<0>\\!", latex)


@pytest.mark.parametrize("latex", LATTICES)
@pytest.mark.parametrize("wrap", ["#", r"\begin{math} # \end{math}", r"Consider \[ # \] where $n$ is whole.", "$$#.$$"])
def test_published_lattices(latex, wrap):
    check(wrap.replace("#", latex), LATTICES[latex])
    check(wrap.replace("#", squeezed(latex)), LATTICES[latex])


@pytest.mark.parametrize("spacing", [str, squeezed])
def test_missing_bracket_is_an_error_at_its_place_and_costs_only_its_system(spacing):
    table = r"""
        A & \begin{math} \begin{aligned} \dot{u}_n(t) = (\alpha + u_n v_n)(u_{n+1} + u_{n-1})- 2 \alpha u_n \\
            \dot{v}_n(t) = -«(»\alpha + u_n v_n (v_{n+1} + v_{n-1}) + 2\alpha v_n \end{aligned} \end{math} &
            $u_n(t) = a \tanh(d n + c t), v_n(t) = b \tanh(d n + c t)$ \\ \hline
        B & $\dot{u}_n = u_n (u_{n+1} - u_{n-1})$"""
    text = check_error(spacing(table), "a `)` is missing").text
    assert text.count("system") == 1
    assert "solution" not in text


@pytest.mark.parametrize(
    "latex",
    [
        r"u_t + 6uu_x + u_{xxx} = 0",
        r"u_{t}+6\,u\,u_{x}+u_{3x}=0\,.",
        r"\partial_t u + 6 u \partial_x u + \partial_x^3 u = 0;",
        r"\partial_t u + 6 \cdot u \times \partial_{x} u + \partial^{3}_{x} u = 0",
        r"\dfrac{\partial u}{\partial t} + 6u\frac{\partial}{\partial x}u + \frac{\partial^{3} u}{\partial x^{3}} = 0",
        r"\partial u/\partial t + 6u \, \partial u/\partial x + \partial^3 u/\partial x^3 = 0",
        r"u_t(x,t) + 6u(x,t)u_x(x,t) + u_{xxx}(x,t) = 0, \qquad x \in \mathbb{R}, \quad t > 0",
        "\\begin{multline*} u_t + 6uu_x % convection\n \\\\[2pt] {}+ u_{xxx} = 0 \\label{eq:k_1} \\end{multline*}",
        r"\begin{eqnarray} u_t + 6 u \times \nonumber \\ u_x + u_{xxx} &=& 0 \end{eqnarray}",
        r"{\partial u \over \partial t} + 6u{\partial u\over\partial x} + {\partial^3 u \over {\partial x}^3} = 0",
        r"\frac{{\partial u}}{{\partial t}} + 6u{u_x}({x,t}) + \frac{{{\partial ^3}u}}{{\partial {x^3}}} = 0",
        r"\pdv{u}{t} + 6u\pdv{x} u + \pdv[3]{u}{x} = 0 \eqno(1.1)",
        r"u_{,t} + 6uu_{,x} + u_{,xxx} = 0, \quad u(x,0) = u_0(x)",
        r"\newcommand\p[2][x]{\partial_{#1} #2} \[ \p[t]{u} + 6u\p u + \p[xxx]u = 0 \]",
        r"\newcommand{\pd}[2]{\frac{\partial #1}{\partial #2}} \def\z{0} $\pd{u}{t} + 6u\pd ux + u_{xxx} = \z$",
    ],
)
def test_spellings_of_kdv(latex):
    check(latex, KDV)


@pytest.mark.parametrize(
    "latex",
    [
        r"\ddot u_n = \bigl(\dot{u_n} + 1\bigr)\left[u_{n-1} - 2u_n + u_{n+1}\right]",
        r"u''_n = (u_n' + 1)\{u_{n-1} - 2u_n + u_{n+1}\}",
        r"u_n^{\prime\prime} = (u_{n}^\prime + 1)(u_{n-1} - 2u_n + u_{n+1})",
        r"\frac{d^2 u_n}{dt^2} = \left(\frac{\mathrm{d}u_n}{\mathrm{d}t} + 1\right)(u_{n-1} - 2u_n + u_{n+1})",
        r"\frac{{\rm d}^2}{{\rm d}t^2} u_n = (du_n/dt + 1)(u_{n-1} - 2u_n + u_{n+1})",
        r"u_{n,tt} = ((u_n)_t + 1)(u_{n-1} - 2u_n + u_{n+1}), \quad n = 1, \dots, N",
        r"\frac{{{d^2}{u_n}}}{{d{t^2}}} = \left( {{{\dot u}_n} + 1} \right)({u_{n - 1}} - 2{u_n} + {u_{1 + n}})",
        r"\dv[2]{u_n}{t} = ({du_n \over dt} + 1)(u_{n-1} - 2u_n + u_{n+1}) \qquad (3)",
        "u\u0308_n = (u\u0307_n + 1)(u_{n−1} − 2u_n + u_{n+1}) \\quad (n = 1, 2, \\ldots, N), \\quad u_n(0) = 1",
        r"\ddot{u}(n) = (\dot{u}(n) + 1)(u(n-1) - 2u(n) + u(n+1))",
        r"u_{tt}(n,t) = (u_t(n,t) + 1)(u(n-1,t) - 2u(n,t) + u(n+1,t))",
        r"\begin{align} \ddot{u}_n &= (\dot{u}_n + 1) \left( u_{n-1} \right. \\ &\quad \left. - 2u_n + u_{n+1}\right)"
        r"\end{align}",
    ],
)
def test_spellings_of_toda(latex):
    check(latex, TODA)


@pytest.mark.parametrize(
    "between", [r", \qquad", r"\quad \text{and} \quad", r"\\", "&", "\n", r"\end{equation} \begin{equation}"]
)
def test_ways_to_separate_equations(between):
    body = rf"\dot u_n = u_n(v_n - v_{{n-1}}) {between} \dot v_n = v_n(u_{{n+1}} - u_n)"
    check(body if between == "\n" else rf"\begin{{equation}} {body} \end{{equation}}", VOLTERRA)


@pytest.mark.parametrize(
    ("latex", "expected"),
    [
        (r"\ddot y_n = e^{y_{n-1} - y_n} - \exp{(y_n - y_{n+1})}", "y''[n] = exp(y[n-1] - y[n]) - exp(y[n] - y[n+1])"),
        (r"\phi_{xt} = \sin 2\phi \cos \phi + sinh(\phi)", "phi_xt = sin(2*phi)*cos(phi) + sinh(phi)"),
        (r"u_t = \frac12 u^2_x + 0.25 (u^2)_{xx} + u^23", "u_t = 1/2*u_x^2 + 0.25*diff(u^2, x, 2) + u^2*3"),
        (
            r"u_t = c_s^2 u_x + \varepsilon_0 a_{12} u",
            "parameters c_s, epsilon0, a12\nu_t = c_s^2*u_x + epsilon0*a12*u",
        ),
        (r"u_t = \frac{1}{\mathrm{Re}} u_{xx} + \alpha(u + 1)", "u_t = 1/Re*u_xx + alpha*(u + 1)"),
        (r"u_t = u(v - 1), v_t = v(u - 1)", "u_t = u*(v - 1)\nv_t = v*(u - 1)"),
        (r"\dot u_{n,m} = u_{n,m}(u_{n+1,m} - u_{n,m-2})", "u'[n,m] = u[n,m]*(u[n+1,m] - u[n,m-2])"),
        (r"\dot u_{1,n} = u_{2,n+1}, \dot u^{(2)}_n = u^{(1)}_{n}", "u1'[n] = u2[n+1]\nu2'[n] = u1[n]"),
        (r"\dot x_i = x_i (x_{i+1} - x_{i-1})", "x'[i] = x[i]*(x[i+1] - x[i-1])"),
        (r"\dot u_{n,m} = u_{n+1,m}^2", "lattice n, m\nu'[n,m] = u[n+1,m]^2"),
        (r"u_n^{m+1} = u^m_{n-1} (u_n^m)^2", "u[n,m+1] = u[n-1,m]*u[n,m]^2"),
        (r"\dot u_n = u_{n+1}^{p+1}", "u'[n] = u[n+1]^(p + 1)"),
        (r"\dot u_n = \frac{u_{n+1}}{\Delta x^2}", "parameters Delta_x\nu'[n] = u[n+1]/Delta_x^2"),
        (r"u_t = \frac d{d+1} u^{d} + \frac{a}{d b}", "u_t = d/(d + 1)*u^d + a/(d*b)"),
        (r"i \dot q_n = q_{n+1} \pi", "I*q'[n] = q[n+1]*pi"),
        (r"u_t &= a \\ &= u_x - u \\ -v_t + u &= v_x", "u_t = u_x - u\n-v_t + u = v_x"),
    ],
)
def test_notation(latex, expected):
    check(latex, expected, ".tex")


def test_printed_solution_becomes_a_block():
    check(
        r"""$\ddot{u}_n(t) = (\dot{u}_n + 1)(u_{n-1} - 2u_n + u_{n+1})$ has
        \[ u_n(t) = a_{10} \pm \sinh^2(d_1)\, {\tanh}[\xi] \operatorname{sn}(\xi, k), \quad \xi = d_1n \mp ct \]""",
        TODA + "\nsolution\nxi = d1*n ∓ c*t\nu = a10 ± sinh(d1)^2*tanh(xi)*sn(xi, k^2)",
    )


def test_solution_pasted_alone_is_a_block_alone():
    assert convert(r"u_n(t) = \sqrt{\alpha} \tanh(dn + ct)").text == "solution\n  u = sqrt(alpha)*tanh(d*n + c*t)\n"


def test_manuscript_passes_over_formulas_that_are_not_models():
    prose = r"\begin{document} With $T = \tanh\xi$ and $\dot E = \sum_n u_{n+1}$: \[ u_t + 6uu_x + u_{xxx} = 0 \]"
    (note,) = check(prose, KDV).diagnostics
    assert "Sums over sites are beyond the method" in note.message


@pytest.mark.parametrize(
    ("latex", "place", "message"),
    [
        (r"u_t = \Delta u + u^2", r"\Delta", "Laplacian"),
        (r"\dot u_n = g(u_n) + a(u_{n+1} - u_n)", "g", "If it is a function"),
        (r"\ddot u_n = F(u_{n+1} - u_n)", "F", "If it is a function"),
        (r"u_t = V'(u)", "u_t = V'(u", "unknowns are read as u, V"),
    ],
)
def test_doubtful_reading_is_not_taken_in_silence(latex, place, message):
    (doubt,) = convert(latex, ".tex").diagnostics
    assert doubt.severity == "warning"
    assert latex[slice(*doubt.span)].startswith(place)
    assert message in doubt.message


@pytest.mark.parametrize(
    ("marked", "message"),
    [
        (r"\dot u_n = u_{n+1} - u_n«)»", "closes no bracket"),
        (r"\dot u_n = \left«(» u_{n+1} - u_n \right]", "never closed"),
        (r"\dot u_n = «(»u_{n+1} - u_n, \\ \dot v_n = (u_n)", "never closed"),
        (r"\dot u_n = u«_{n+1/2}»", "whole number"),
        (r"\dot u_n = u_{n+1} + «\sum»_k u_k", "Sums over sites"),
        (r"\dot u_n = u_{n+1} + «\prod»_k u_k", "no counterpart"),
        (r"\dot u_n = u_{n+1}«/»2u_n", "where this denominator ends"),
        (r"«\frac{\partial^2 u}{\partial t}» = u", "orders"),
        (r"\dot u_n = u_{n+1} «+»", "formula ends"),
        (r"«N»o formula, \emph{really}", "no equation"),
    ],
)
def test_errors(marked, message):
    assert check_error(marked, message).text == ""


@pytest.mark.parametrize("text", ["u_{n+1} = u_n^2", "u''[n] == u[n+1]", r"u_t = u_x # \alpha, D[u[x], x]", ""])
def test_the_language_itself_is_not_taken_for_foreign(text):
    assert recognise(text) is None
