import pytest

from tanhwave.language import applied, declarations, format_text, insertion, read, read_section

BLOCKS = ["solution a\n  u = t\n", "solution b\n  u = t\n  # free: none\n"]
INSERTED = "\n\nsolution a\n  u = t\n\nsolution b\n  u = t\n  # free: none"


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("u' = 1", ""),
        ("u' = 1", "\n"),
        ("u' = 1  # remark  ", "\n\n\n"),
        ("u' = 1\n# remark\x0c\u2028", ""),
        ("system a\nu' = 1", "\nsystem b\nu' = 2"),
        ("system a\nu' = 1", "\n\n# about b\nsystem b\nu' = 2\n"),
    ],
)
def test_blocks_go_below_the_last_line_of_their_system(before, after, newline):
    text = (before + after).replace("\n", newline)
    document = read(text)
    changed = applied(text, [insertion(document.sections[0], BLOCKS, newline)])
    assert changed == (before + INSERTED + after).replace("\n", newline)
    assert read(changed).sections[1:] == document.sections[1:]


@pytest.mark.parametrize(
    ("text", "declared"),
    [
        ("# a\r\nu_t = u_x", "# a\r\ncontinuous x, t\r\nfunctions u\r\nu_t = u_x"),
        (
            "system s\n\tcontinuous t\n\tassume a > 0\n\tu' = a*u[n+1]",
            "system s\n\tlattice n\n\tcontinuous t\n\tfunctions u\n\tparameters a\n\tassume a > 0\n\tu' = a*u[n+1]",
        ),
    ],
)
def test_inferred_declarations_are_written_out_once(text, declared):
    assert applied(text, declarations(read_section(text)).edits) == declared
    assert read_section(declared).system == read_section(text).system
    assert declarations(read_section(declared)) is None


def test_an_unreadable_system_gets_no_declarations():
    assert declarations(read_section("u' = (")) is None


MESSY = """

   #  Toda
   SYSTEM   toda   lattice#1967
parameters α ,β
     assume α>-1
u''[ n ]==( 1+α * u'[n] ) (u_{n - 1}-2u[n]      # aligned
+u(n + 1,t) ) ** 2/-β;


# found by hand
  solution   tanh
u=-a±sech²( ξ )+-sn(ξ,m)
       # free: a
system
u_t = (  u+
"""

NEAT = """\
#  Toda
SYSTEM toda   lattice  #1967
  parameters α, β
  assume α > -1
  u''[n] == (1 + α*u'[n]) (u_{n-1} - 2u[n]      # aligned
      + u(n+1, t))**2/-β;

# found by hand
solution tanh
  u = -a ± sech²(ξ) + -sn(ξ, m)
  # free: a

system
  u_t = (  u+
"""


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_formatting_keeps_comments_notation_and_line_ends(newline):
    assert format_text(MESSY.replace("\n", newline)) == NEAT.replace("\n", newline)


def test_a_system_without_a_header_is_not_indented():
    assert format_text("\ufeff  u_t=u_x\nsolution\nu=x+t") == "\ufeffu_t = u_x\n\nsolution\n  u = x + t\n"
