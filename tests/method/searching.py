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


def formulas(text, *ansatz, **options):
    """The lines of each family, without its heading and comments."""
    blocks = (family.text.splitlines()[1:] for family in solved(text, ansatz=ansatz, **options).families)
    return [[line.strip() for line in lines if "#" not in line] for lines in blocks]
