"""Verdicts on small systems, each written as `line; line of the system | line of the block | line of the block`."""

from tanhwave.language import read_section
from tanhwave.verifier import verify
from tests.verifier.exact_stage import full_translation_only


def section_of(text):
    system, *lines = text.split(" | ")
    return read_section("\n".join([*system.split("; "), "solution", *lines]))


def check(text, status, says="", test="exact"):
    section = section_of(text)
    verdict = verify(section.system, section.blocks[0], test)
    assert (verdict.status, verdict.cause != "unreadable") == (status, True), (verdict, section.diagnostics)
    assert says in verdict.message
    if status == "proved" or verdict.cause == "empty":
        with full_translation_only():
            assert verify(section.system, section.blocks[0], test) == verdict
    return verdict


def identity(left, right, *conditions, assume=()):
    """A block that is a solution exactly if the two sides are equal."""
    system = "; ".join([*(f"assume {line}" for line in assume), "u_x = 0"])
    return " | ".join([system, f"u = x*({left} - ({right}))", *(f"where {line}" for line in conditions)])
