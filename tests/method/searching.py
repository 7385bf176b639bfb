from tanhwave.explain.answer import answer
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
