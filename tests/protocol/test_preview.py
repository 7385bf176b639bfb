"""The requests behind the preview panel of the VS Code extension."""

import asyncio
import json
import math
from types import SimpleNamespace

import pytest
from pygls.exceptions import JsonRpcInvalidParams

from tanhwave.lsp.preview.formulas import TYPESET_CHARACTERS
from tests.export import envelopes
from tests.processes import PATIENCE
from tests.protocol.editor import until
from tests.protocol.models import CATENARY, FISHER

TODA = """\
system toda
  u''[n] = (1 + u'[n])*(u[n-1] - 2*u[n] + u[n+1])

solution kink
  u = a0 ± sinh(d)*tanh(d*n ± sinh(d)*t + delta)
"""
KDV = "u_t + 6*u*u_x + u_xxx = 0\nsolution\n  u = "
BURGERS = "u_t + u*u_x = u_xx\nsolution\n  u = "


async def ask(file, request, **more):
    params = {"textDocument": {"uri": file.uri}, "position": file.argument["position"]} | more
    answer = await asyncio.wait_for(file.client.protocol.send_request_async(f"tanhwave/{request}", params), PATIENCE)
    # pygls gives an answer attributes only if it is an object, and not the objects of a list.
    return (
        json.loads(json.dumps(answer), object_hook=lambda keys: SimpleNamespace(**keys))
        if type(answer) is list
        else answer
    )


async def draw(file, time=0, window=None, lower=False, solution=0, **values):
    return await ask(
        file, "wave", solution=solution, lowerSign=lower, values=list(values.items()), time=time, window=window
    )


def check_curve(wave, exact, curve=0):
    """The line, and the points if there are any, follow a function of the position."""
    assert wave.curves[curve].values == pytest.approx([exact(x) for x in wave.positions], abs=1e-9)
    assert wave.curves[curve].points == pytest.approx([exact(n) for n in wave.sites], abs=1e-9)


async def test_a_system_and_its_solutions_are_typeset(editor):
    preview = await ask(await editor.open(TODA), "preview")
    assert (preview.name, preview.problem, preview.selected) == ("toda", None, None)
    assert [(fact.words, fact.math) for fact in preview.facts] == [("lattice", "n"), ("continuous", "t")]
    assert r"\ddot{u}_{n} &=" in preview.equations
    (solution,) = preview.solutions
    assert (solution.label, solution.line, solution.problem) == ("kink", 3, None)
    assert r"a_{0} \pm \sinh(d)" in solution.math
    (free,) = solution.facts
    assert (free.words, free.math.split(r",\allowbreak\; ")) == ("free", ["a_{0}", "d", r"\delta"])


async def test_conditions_stand_apart_from_the_formulas(editor):
    (solution,) = (await ask(await editor.open(BURGERS + "a*tanh(k*x)\n  where a = -2*k"), "preview")).solutions
    assert [fact.words for fact in solution.facts] == ["where", "constants"]
    assert solution.facts[0].math == "a = -2 k"
    assert "-2" not in solution.math


async def test_the_preview_follows_the_cursor(editor):
    file = await editor.open(TODA + "\nsystem heat\n  u_t = u_xx\nsolution one\n  u = 1\n\nsolution two\n  u = x\n")

    async def seen(fragment):
        preview = await ask(file.point_at(fragment), "preview")
        return preview.name, preview.selected, [solution.line for solution in preview.solutions]

    assert await seen("a0") == ("toda", 0, [3])
    assert await seen("u_xx") == ("heat", None, [8, 11])
    assert await seen("\nsolution two") == ("heat", 0, [8, 11])
    file.change("\n\n" + file.text)
    assert await seen("u = x") == ("heat", 1, [10, 13])


async def test_each_solution_has_its_verdict(editor):
    soliton = "sech(sqrt(c)*(x - c*t)/2)^2"
    file = await editor.open(f"{KDV}c/2*{soliton}\nsolution\n  u = c*{soliton}\nsolution\n  u = (c\n")
    proved, wrong, unreadable = await ask(file, "verdicts")
    assert (proved.status, proved.reality.words, proved.reality.math) == ("proved", "real if", "c > 0")
    assert (wrong.status, wrong.reality) == ("wrong", None)
    assert unreadable is None


@pytest.mark.parametrize(("solution", "words"), [("1 - 2*tanh(x - t)", "real"), ("I - 2*tanh(x - I*t)", "complex")])
async def test_a_verdict_says_whether_the_solution_is_real(editor, solution, words):
    (verdict,) = await ask(await editor.open(BURGERS + solution), "verdicts")
    assert verdict.reality.words == words


async def test_an_empty_file_has_an_empty_preview(editor):
    file = await editor.open("")
    preview = await ask(file, "preview")
    assert (preview.equations, preview.problem, preview.solutions) == (None, None, [])
    assert await ask(file, "verdicts") == []
    assert "no readable solution" in (await draw(file)).problem


async def test_a_half_typed_line_is_named_as_the_problem(editor):
    file = await editor.open(TODA.replace("u[n+1])", "u[n+1]) *"))
    preview = await ask(file, "preview")
    assert preview.problem == (await file.diagnostics())[0].message
    assert preview.solutions[0].math is None
    assert "no readable solution" in (await draw(file)).problem


async def test_labels_stay_out_of_the_latex(editor):
    label = r"\href{x}{y} <b>"
    preview = await ask(await editor.open(TODA.replace("kink", label)), "preview")
    assert preview.solutions[0].label == label
    assert "href" not in preview.solutions[0].math


async def test_a_very_long_section_is_typeset_only_in_part(editor):
    terms = " + x" * (TYPESET_CHARACTERS // 4)
    preview = await ask(await editor.open(f"{KDV}1\nsolution\n  u = 1{terms}\nsolution\n  u = 2"), "preview")
    assert [solution.math is not None for solution in preview.solutions] == [True, False]
    assert "only the first 30,000 characters" in preview.problem


async def test_a_lattice_wave_has_a_point_at_each_site_and_a_slider_for_each_constant(editor):
    wave = await draw(await editor.open(TODA))
    assert wave.sites == list(range(math.ceil(wave.window[0]), math.floor(wave.window[1]) + 1))
    assert (wave.axis, wave.time.name, wave.signed, wave.fixed) == ("n", "t", True, "")
    assert [slider.name for slider in wave.sliders] == ["a0", "d", "delta"]
    a0, d, delta = (slider.value for slider in wave.sliders)
    check_curve(wave, lambda n: a0 + math.sinh(d) * math.tanh(d * n + delta))


async def test_the_samples_follow_the_sliders_the_sign_and_the_time(editor):
    wave = await draw(await editor.open(TODA), a0=3, d=0.7, delta=-1, time=2, lower=True, window=[-4, 9])
    assert (wave.positions[0], wave.positions[-1]) == (-4, 9)
    check_curve(wave, lambda n: 3 - math.sinh(0.7) * math.tanh(0.7 * n - 2 * math.sinh(0.7) - 1))


async def test_a_parameter_has_a_slider_whatever_its_name(editor):
    file = await editor.open("u_t + u*u_x = lambda*u_xx\nsolution\n  u = -2*lambda*tanh(x)")
    wave = await draw(file, **{"lambda": 0.25})
    assert [(slider.name, slider.label) for slider in wave.sliders] == [("lambda", r"\lambda")]
    assert wave.sites == []
    check_curve(wave, lambda x: -0.5 * math.tanh(x))


async def test_a_constant_that_a_condition_fixes_has_no_slider(editor):
    wave = await draw(await editor.open(BURGERS + "a*tanh(k*x)\n  where a = -2*k"), k=1.5)
    assert ([slider.name for slider in wave.sliders], wave.fixed) == (["k"], "a = -3")
    check_curve(wave, lambda x: -3 * math.tanh(1.5 * x))


async def test_a_variable_that_is_not_drawn_has_a_slider(editor):
    wave = await draw(await editor.open("u_t + u*u_x = u_xx + u_yy\nsolution\n  u = -4*tanh(x + y)"), y=1.5)
    assert [(slider.name, slider.whole) for slider in wave.sliders] == [("y", False)]
    check_curve(wave, lambda x: -4 * math.tanh(x + 1.5))


async def test_a_second_lattice_variable_moves_in_whole_steps(editor):
    wave = await draw(await editor.open("u[n+1, m] = u[n, m+1]\nsolution\n  u = tanh((n + m)/2)"), time=1.8)
    assert (wave.axis, wave.time.name, wave.time.whole, wave.curves[0].label) == ("n", "m", True, "u_{n,m}")
    check_curve(wave, lambda n: math.tanh((n + 2) / 2))


async def test_the_elliptic_parameter_slides_between_0_and_1(editor):
    wave = await draw(await editor.open(KDV + "2*m*cn(x - 4*(2*m - 1)*t, m)^2"))
    assert [(slider.name, slider.range) for slider in wave.sliders] == [("m", [0, 1])]


async def test_a_complex_wave_has_two_curves(editor):
    wave = await draw(await editor.open(BURGERS + "I - 2*tanh(x - I*t)"))
    assert [curve.imaginary for curve in wave.curves] == [False, True]
    check_curve(wave, lambda x: -2 * math.tanh(x))
    check_curve(wave, lambda x: 1, curve=1)


async def test_a_complex_field_is_an_envelope_with_a_carrier(editor):
    file = await editor.open(envelopes.POLARON)
    assert [slider.name for slider in (await draw(file)).sliders] == ["d", "k"]
    wave = await draw(file, d=0.4, k=2)
    assert [(curve.label, curve.style) for curve in wave.curves] == [
        ("|q_{n}|", "envelope"),
        (r"\operatorname{Re} q_{n}", "carrier"),
        ("F_{n}", "line"),
    ]
    height = math.sinh(0.4)
    check_curve(wave, lambda n: height / math.cosh(0.4 * n))
    check_curve(wave, lambda n: height / math.cosh(0.4 * n) * math.cos(2 * n), curve=1)
    assert wave.curves[0].extent == pytest.approx([-height, height], rel=1e-3)


async def test_a_complex_field_is_not_said_to_be_real_or_complex(editor):
    (verdict,) = await ask(await editor.open(envelopes.BRIGHT), "verdicts")
    assert (verdict.status, verdict.domain, verdict.reality) == ("proved", "real", None)


async def test_no_line_crosses_a_pole_and_the_axis_ignores_it(editor):
    wave = await draw(await editor.open(BURGERS + "-2*coth(x)"), window=[-5.01, 5])
    (gap,) = [x for x, value in zip(wave.positions, wave.curves[0].values, strict=True) if value is None]
    assert abs(gap) < 0.03
    low, high = wave.curves[0].extent
    assert -10 < low < -4 and 4 < high < 10


@pytest.mark.parametrize("d", [0, 1e300])
async def test_values_that_leave_a_wave_undefined_are_explained(editor, d):
    wave = await draw(await editor.open(TODA.replace("a0", "cosh(d)/d")), d=d)
    assert "cannot be drawn" in wave.problem


@pytest.mark.parametrize("bad", [{"window": [1, 1]}, {"window": [0]}, {"time": "now"}, {"d": None}])
async def test_malformed_parameters_are_refused(editor, bad):
    file = await editor.open(TODA)
    with pytest.raises(JsonRpcInvalidParams):
        await draw(file, **bad)


async def test_the_preview_gives_the_domain_and_draws_within_it(editor):
    file = await editor.open(f"real a\n{CATENARY}  assume a > 1000\n")
    [verdict] = await ask(file, "verdicts")
    assert (verdict.status, verdict.domain) == ("proved", "real")
    preview = await ask(file, "preview")
    assert ("declared real", "a") in [(fact.words, fact.math) for fact in preview.facts]
    assert ("assuming", "a > 1000") in [(fact.words, fact.math) for fact in preview.solutions[0].facts]
    assert next(slider.value for slider in (await draw(file)).sliders if slider.name == "a") > 1000


async def test_the_last_search_lists_the_families_that_have_no_card(editor):
    file = await editor.open(FISHER.replace("u_xx", "5*u_xx"))
    assert await ask(file, "search") is None
    notified = editor.searched
    await file.run("Solve")
    await until(lambda: editor.searched > notified)
    search = await ask(file, "search")
    assert (search.total, search.summary) == (4, "4 families found, complete up to degree 3")
    assert len((await ask(file, "preview")).solutions) == 3
    (family,) = search.families
    assert (family.kind, family.status, family.line, family.held) == ("complex", "proved", None, False)
    assert r"\tanh" in family.math


async def test_a_listed_family_says_what_it_is(editor):
    families = (await ask(await editor.open_live(FISHER), "search")).families
    shapes = {each.kind: [(part.words, part.math) for part in each.shape] for each in families}
    assert sorted(shapes) == ["complex", "front", "pulse", "singular"]
    assert shapes["front"] == [("front from ", "0"), (" to ", "1"), ("", "")]
    assert shapes["singular"] == [("periodic, with poles on the real line", "")]


async def test_a_listed_family_is_drawn_and_inserted_alone(editor):
    file = await editor.open_live(FISHER)
    family = (await ask(file, "search")).families[1]
    unwritten = await draw(file, solution=family.text)
    await ask(file, "insert", family=family.text)
    assert file.text == f"{FISHER}\n{family.text}"
    assert (await draw(file)).curves == unwritten.curves
    assert len((await ask(file, "search")).families) == 3
    await ask(file, "insert", family=family.text)
    assert "already" in editor.client.messages[-1].message
    with pytest.raises(JsonRpcInvalidParams):
        await ask(file, "insert", family="solution\n  u = 1\n")


async def test_a_listed_family_that_the_file_has_in_other_words_is_marked(editor):
    file = await editor.open_live(f"{KDV}(8*k^3 - c)/(6*k) - 2*k^2*tanh(k*x + c*t + p)^2\n")
    await file.lens("complete")
    assert [family.held for family in (await ask(file, "search")).families] == [True]


async def test_families_beyond_the_typeset_part_of_a_file_are_listed_with_their_lines(editor):
    file = await editor.open(f"{FISHER}solution\n  u = 1\n  # {'-' * TYPESET_CHARACTERS}\n")
    await file.solve()
    families = (await ask(file, "search")).families
    assert len(families) == 4
    for family in families:
        assert family.math
        assert "\n".join(file.text.split("\n")[family.line :]).startswith(family.text)


async def test_the_speed_of_a_wave_with_a_delay_follows_the_sliders(editor):
    file = await editor.open(
        "u_t[t] = a*(1 - u[t]^2)*(u[t + tau] - u[t - tau])\n"
        "solution\n  u = tanh(c*tau)*tanh(c*t)\n  where c = 2*a*tanh(c*tau)\n"
    )
    wave = await draw(file, a=0.5 / math.tanh(2), tau=2)
    assert ([slider.name for slider in wave.sliders], wave.fixed) == (["a", "tau"], "c = 1")
    check_curve(wave, lambda t: math.tanh(2) * math.tanh(t))
    assert "no real c other than 0" in (await draw(file, a=1, tau=0.25)).problem
