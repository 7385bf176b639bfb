from dataclasses import replace
from random import Random

import pytest

from tanhwave.explain.screenful import COLUMNS, ROWS, most_like, rows, screenful
from tanhwave.language import read_section
from tanhwave.method.family import Reality
from tests.method.searching import family_of

SYSTEM = read_section("u_t + u*u_x = u_xx").system


def family(terms, conditions=0, never=False):
    text = "solution\n  u = a" + " + x" * terms + "\n" + "  where a = 1\n" * conditions
    return replace(family_of(text, SYSTEM), reality=Reality(never=never))


def test_real_families_are_chosen_simplest_first():
    short, longer, special, imaginary = family(1), family(5), family(0, conditions=2), family(0, never=True)
    selection = screenful([imaginary, special, longer, short])
    assert (selection.chosen, selection.rest) == ((short, longer, special), (imaginary,))
    assert selection.more == "1 more (complex)"


def test_a_comment_takes_room_but_makes_no_family_less_simple():
    general, special = family(1), family(1, conditions=1)
    general = replace(general, text=f"{general.text}  # {'-' * 2 * COLUMNS}\n")
    assert rows(general) > rows(special)
    assert screenful([special, general]).chosen == (general, special)


def test_a_long_line_counts_as_wrapped():
    assert (rows(family(1)), rows(family(COLUMNS))) == (3, 7)


@pytest.mark.parametrize("seed", range(5))
def test_a_screenful_is_as_much_as_fits_and_loses_nothing(seed):
    random = Random(seed)
    families = [family(terms, random.randrange(3), random.random() < 0.3) for terms in random.sample(range(99), 40)]
    selection = screenful(families)
    height = sum(map(rows, selection.chosen))
    assert height <= ROWS < height + min(rows(each) for each in selection.rest if not each.reality.never)
    assert sum(len(each.text) for each in selection.chosen) <= ROWS * COLUMNS
    assert not any(each.reality.never for each in selection.chosen)
    assert sorted(each.text for each in selection.chosen + selection.rest) == sorted(each.text for each in families)


def test_the_simplest_complex_family_is_chosen_only_if_none_is_real():
    simplest, other = family(1, never=True), family(2, never=True)
    assert screenful([other, simplest]).chosen == (simplest,)
    selection = screenful([other, simplest, family(1, conditions=ROWS)])
    assert (selection.chosen, selection.more) == ((), "3 more (1 long, 2 complex)")


def test_what_a_file_has_does_not_make_room_for_more():
    families = [family(terms) for terms in range(30)]
    selection = screenful(families)
    assert selection.among(selection.rest).chosen == ()


def test_the_successor_of_a_block_is_the_family_most_like_it():
    families = [family(1), family(6), family(6, conditions=2)]
    assert most_like(family(7, conditions=2).text + "  # x + x + x\n", families) is families[2]
