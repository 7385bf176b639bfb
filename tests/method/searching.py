from tanhwave.explain.coverage import missing
from tanhwave.language import read_section
from tanhwave.method.results import Family, Options
from tanhwave.method.solve import solve


def solved(text, **options):
    result = solve(read_section(text), Options(timeout=600, **options))
    assert result.complete
    assert {solution.verified for solution in result.solutions} <= {"exact"}
    return result


def holds(text, families, block):
    """Whether the waves of a block are among the families, which need not have been found for this spelling."""
    section = read_section("\n".join([text, *(family.block for family in families)]))
    return not missing(section, [Family(block, ())])
