import pytest

from tanhwave.language import format_text, read_section, write_ends, write_system
from tests.language.checks import check_diagnostics, check_fixes, check_reading

PAIR = "u_t = u_xx + u*(1 - u - a*v)\nv_t = v_xx + v*(1 - b*u - v)\n"


@pytest.mark.parametrize(
    ("line", "ends"),
    [
        ("ends u = 1 to 0, v = 0 to 1", "u = 1 to 0, v = 0 to 1"),
        ("ends u = 1 to 0,  # first\n  v = 0 to 1", "u = 1 to 0, v = 0 to 1"),
        ("ends v = a to b\nends u = 0 to 0;", "v = a to b, u = 0 to 0"),
        ("ENDS: u = -√a TO (1 − a)/b", "u = -sqrt(a) to (1 - a)/b"),
        ("ends u = 2a to -2 pi", "u = 2*a to -2*pi"),
    ],
)
def test_spellings(line, ends):
    for text in (f"{line}\n{PAIR}", f"{PAIR}{line}"):
        section = read_section(text)
        assert (section.diagnostics, write_ends(section.system)) == ((), ends)
        assert len(section.system.equations) == 2
        assert read_section(write_system(section.system)).system == section.system


def test_both_words_stay_usable_as_names():
    check_reading("ends u_t = to u_xx", "ends*u_t = to*u_xx", parameters="ends to")
    check_reading("ends_t = to_xx\nto_t = ends", "ends_t = to_xx", "to_t = ends", functions="ends to")
    check_reading("u_t = v_x\nends v = u^2", "u_t = v_x", "ends*v = u^2", parameters="ends")
    check_reading("u_t = ends v_x\nends v = a to u", "u_t = ends*v_x", "ends*v = a*to*u")
    check_reading("ends u = a to u_x + u^2", "ends*u = a*to*u_x + u^2")
    check_reading("u_t = u_xx +\n  ends u", "u_t = u_xx + ends*u")
    check_reading("parameters ends\nu_t = v_x\nends v = 1", "u_t = v_x", "ends*v = 1")


@pytest.mark.parametrize("line", ["ends u = to to 0", "ends: u = ends to to"])
def test_a_system_with_those_names_can_have_ends_too(line):
    system = read_section(f"{line}\nu_t = ends*u_xx + u*(to - u)").system
    assert (len(system.ends), len(system.equations)) == (1, 1)
    assert read_section(write_system(system)).system == system


def test_errors_are_at_their_place():
    check_diagnostics("""
        system
          u_t = u_xx + u*v
          v_t = v_xx + a*u
          ends w = 0 to 1
        #      ^ error unknown-name: `w` is not a function
          ends u = 0 to v
        #               ^ error syntax: `v` is a function
          ends u = x to 1
        #          ^ error syntax: `x` is a continuous variable
          ends u_x[n] = 0 to 1
        #      ^^^^^^ error syntax: Expected the name alone
          ends u = 0 to
        #            ^^ error syntax: after `to`
          ends u = 0 to a to a
        #                 ^^ error syntax: Expected one `to`
          ends u = 0 to inf
        #               ^^^ error syntax: Expected a finite state
          ends u = 0 to abs(a)
        #               ^^^^^^ error syntax: write sqrt(a^2)
          ends u
        #      ^ error syntax: Expected `=` and two states
          ends u = 0 to 1, u = 1 to 0
        #                  ^^^^^^^^^^ error syntax: this is a second
          solution
            ends u = 0 to 1
        #   ^^^^^^^^^^^^^^^ error syntax: Expected `ends` above the first solution
    """)


def test_quick_fixes():
    check_fixes(f"ends u = 1 - a\n{PAIR}", "error", "1 - a", f"ends u = 1 - a to 1 - a\n{PAIR}")
    check_fixes(f"end u = 1 to 0\n{PAIR}", "error", "end", f"ends u = 1 to 0\n{PAIR}")


def test_its_names_are_occurrences_and_its_words_are_not():
    section = read_section(f"ends u = 0 to a\n{PAIR}")
    assert [(each.name, each.kind) for each in section.occurrences[:2]] == [("u", "function"), ("a", "parameter")]


def test_formatting():
    text = f"ends  u=-1  to  - a,\nv=(1-b)to(b)\n{PAIR}"
    assert format_text(text) == f"ends u = -1 to -a,\n    v = (1 - b) to (b)\n{PAIR}"
