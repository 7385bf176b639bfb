from tanhwave.explain.analysis import analyse
from tanhwave.explain.hover import SiteDegree, Tie
from tanhwave.language import read_section

TODA = "u''[n] = (1 + u'[n])*(u[n-1] - 2*u[n] + u[n+1])"


def function(text, name="u", ansatz=()):
    return analyse(read_section(text).system, ansatz).function(name)


def check_term(marked, *expected):
    """The degree of the term with the cursor `$` in it, as a site, a formula and a value."""
    term = analyse(read_section(marked.replace("$", "")).system).term_at(marked.index("$"))
    assert (term.sites if term else ()) == tuple(SiteDegree(*each) for each in expected)


def test_a_function_has_its_degree_its_polynomial_and_its_balance():
    found = function(TODA)
    assert (found.symbol, found.values, found.given) == ("M", ("1",), False)
    assert found.polynomials == (("tanh", "u = a0 + a1*tanh(xi)"),)
    assert found.ties[0] == Tie(1, "n", (("u_tt[n]", "M + 2"), ("u[n]*u_t[n]", "2*M + 1")), "3")


def test_the_polynomial_follows_the_ansatz():
    assert function(TODA, ansatz=("sech",)).polynomials == (("sech", "u = a0 + a1*tanh(xi) + b1*sech(xi)"),)


def test_the_balance_follows_the_ansatz():
    found = function("ansatz shifted \n u_t[n] = u[n]*(u[n+1] - u[n-1])")
    assert found.pole == "at a pole that the sites share"
    assert [text for text, _ in found.ties[0].terms] == ["u_t[n]", "u[n-1]*u[n]", "u[n]*u[n+1]"]


def test_a_component_has_its_own_symbol():
    found = function("u_t = v \n v_t = u*v", "v")
    assert (found.symbol, found.values) == ("M_v", ("2",))


def test_given_degrees_are_shown_in_place_of_the_rule():
    found = function(f"degrees u = 2 \n {TODA}")
    assert (found.values, found.given) == (("2",), True)


def test_a_fraction_implies_no_polynomial():
    found = function("u_t + u^3*u_x + u_xxx = 0")
    assert (found.values, found.polynomials) == (("2/3",), ())


def test_the_degree_of_an_exponential_is_that_of_the_new_function():
    found = function("u_xt = exp(-2*u)")
    assert (found.substitution, found.values) == ("u = -log(w)/2", ("2",))
    assert found.polynomials[0][1].startswith("w = ")


def test_a_system_without_a_polynomial_form_has_no_degrees():
    assert function("u_t = t*u") is None


def test_a_term_has_a_degree_at_each_site():
    check_term(TODA.replace("(1", "($1"), ("n-1", "M", "1"), ("n", "2*M + 1", "3"), ("n+1", "M", "1"))


def test_a_compound_term_has_the_highest_degree_of_its_parts():
    check_term("u_t + diff($u^2 + u_xx, x) = 0", ("", "max(2*M + 1, M + 3)", "5"))


def test_without_degrees_a_term_has_only_its_formula():
    check_term("u_t = $u_xx", ("", "M + 2", ""))


def test_a_constant_has_degree_zero():
    check_term("u_t = u^2 + $a", ("", "0", "0"))


def test_there_is_nothing_between_terms_or_for_one_that_cancels():
    check_term("u_t  $=  u^2")
    check_term("u_t = u^2 + $u - u")


def test_the_degree_of_a_term_follows_the_ansatz():
    check_term("ansatz shifted \n u_t[n] = $u[n]*(u[n+1] - u[n-1])", ("", "2*M", "2"))


def test_more_classes_lose_no_balance():
    network = "u_t[n] = (1 + u^2)*(v[n] - v[n-1]) \n v_t[n] = (1 + v^2)*(u[n+1] - u[n])"
    assert function(network, ansatz=("all",)).values == function(network, ansatz=("rational",)).values == ("1",)
