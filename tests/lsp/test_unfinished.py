"""What the editor says of a search that was cut short. No input is cut at the same place on every machine."""

from dataclasses import replace

import pytest

from tanhwave.explain.answer import answer
from tanhwave.explain.screenful import screenful
from tanhwave.lsp import reports
from tanhwave.lsp.document import OpenDocument
from tanhwave.lsp.lenses import commands_of
from tanhwave.lsp.section_cache import Forecast
from tanhwave.lsp.settings import Settings
from tanhwave.lsp.wording import REAL_ONLY
from tests.protocol.models import FISHER


def cut_short(real_decided, has_screenful=False):
    (part,) = OpenDocument("file:///fisher.dde", 1, FISHER, "utf-16", Settings(), {}).parts
    options = part.cached.options
    result = replace(answer(part.section, options), undecided=(("tanh", (3,)),), real_decided=real_decided)
    offer = screenful(result.families)
    part.cached.forecast = Forecast(options, result, offer.among(offer.rest) if has_screenful else offer)
    return part


@pytest.mark.parametrize(
    ("real_decided", "has_screenful", "expected"),
    [
        (False, False, {"4 families found so far: solve": False}),
        (False, True, {"Solve": False}),
        (
            True,
            False,
            {"4 families found, only complex cases open: insert 3": True, "1 more (complex): insert all": True},
        ),
        (True, True, {"only complex cases open: solve": False, "1 more (complex): insert": True}),
    ],
)
def test_the_lens_needs_no_second_search_if_only_complex_cases_are_open(real_decided, has_screenful, expected):
    commands = commands_of(cut_short(real_decided, has_screenful))
    assert {each.title: each.arguments[0].get("reuse", False) for each in commands} == expected


@pytest.mark.parametrize("real_decided", [False, True])
def test_the_message_offers_the_real_search_only_if_that_could_add_a_wave(real_decided):
    cached = cut_short(real_decided).cached
    search = cached.forecast
    message = reports.outcome(cached, search.options, search.result, search.lacking, search.lacking).message
    assert message.startswith("cut short")
    assert ("real waves are all decided" in message, REAL_ONLY in message) == (real_decided, not real_decided)
