from tanhwave.explain.answer import answer
from tanhwave.explain.coverage import missing
from tanhwave.language import read_section, read_solution
from tanhwave.method.family import Family, Reality
from tanhwave.method.options import Options


def solved(text, **options):
    result = answer(read_section(text), Options(timeout=600, **options))
    assert result.complete
    assert {family.verified for family in result.families} <= {"exact"}
    return result


def family_of(block, system):
    return Family(block, read_solution(block, system), (), (), Reality(), "exact", "complex")


def holds(text, families, block):
    """Whether the waves of a block are among the families, which need not have been found for this spelling."""
    section = read_section("\n".join([text, *(family.text for family in families)]))
    return not missing(section, [family_of(block, section.system)])
