import gc
import weakref

from tanhwave.language import read_section
from tanhwave.method.check import all_diagnostics, analysis, quick_diagnostics
from tanhwave.method.results import Options

HEAT = "u_t = u_xx \n solution \n u = tanh(x)"


def check(function, text, *expected, **options):
    assert [(each.severity, each.code) for each in function(read_section(text), Options(**options))] == list(expected)


def test_the_keystroke_path_does_not_verify():
    check(quick_diagnostics, HEAT, ("warning", "unbalanced-term"))
    check(all_diagnostics, HEAT, ("warning", "unbalanced-term"), ("error", "wrong-solution"))


def test_a_proved_solution_has_no_diagnostic():
    check(all_diagnostics, "u_t = u_xx + 2*u*u_x \n solution \n u = tanh(x)")


def test_an_unreadable_system_has_only_the_error_of_the_reader():
    check(all_diagnostics, "u_t = u_xx + * \n solution \n u = tanh(x)", ("error", "syntax"))


def test_a_file_of_comments_has_nothing():
    check(all_diagnostics, "# to come")


def test_no_warning_denies_a_special_case():
    text = "u_t + u*u_x + u_xxx = a*u^2*u_xxxx"
    assert any(each.severity == "warning" for each in quick_diagnostics(read_section(text), Options()))
    assert {each.severity for each in quick_diagnostics(read_section(text), Options(special=True))} == {"info"}


def test_the_analysis_is_kept_for_the_same_text_and_options():
    first = analysis(read_section(HEAT), Options())
    assert analysis(read_section(HEAT), Options(timeout=1)) is first
    assert analysis(read_section(HEAT), Options(ansatz=("sech",))) is not first


def test_the_same_system_in_other_places_has_its_own_spans():
    spans = [quick_diagnostics(read_section(text), Options())[0].span for text in ("u_t = u_xx", "u_t  = u_xx")]
    assert spans == [(6, 10), (7, 11)]


def test_the_analysis_does_not_keep_its_section_alive():
    section = read_section("u_t = 17*u^2")
    analysis(section, Options())
    reference = weakref.ref(section)
    del section
    for index in range(50):
        read_section(f"u_t = {index}")
    gc.collect()
    assert reference() is None
