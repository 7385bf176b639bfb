"""What becomes of a block once the verifier has seen it: a family, or the reason why there is none."""

from collections.abc import Sequence
from typing import Literal

from tanhwave.language.model import SolutionBlock
from tanhwave.method.ansatz.template import Template
from tanhwave.method.family import Family, Reality
from tanhwave.verifier import Verdict

Refusal = Literal["empty", "unlike", "complex", "not-real", "not-positive", "no-sign", "no-form", "no-point", "failed"]
"""Why there is no block: it is defined nowhere; its two signs are real under different conditions; it is complex where
only real waves are wanted, or where a function is declared real; a root is taken of what is never positive, or of
what may or may not be; it may have real members that cannot be written as such; no values were found that meet the
assumptions; or it does not pass for another reason."""


def block_text(template: Template, lines: Sequence[str]) -> str:
    return "\n  ".join([f"solution {template.ansatz}", *lines]) + "\n"


def remarks(verdict: Verdict, fixed: Sequence[str | None], reality: str) -> str:
    """Return the last line of a block: the comment on its constants."""
    said = [f"free: {', '.join(name for name in verdict.free if name not in fixed)}"]
    if any(fixed):
        said.append(f"fixed by `where`: {', '.join(filter(None, fixed))}")
    said.append(reality)
    if verdict.cause == "corner":
        said.append("unproved: it may have a corner or a cusp")
    elif verdict.status != "proved":
        said.append("unproved: it has passed the numeric test only")
    return f"  # {'; '.join(said)}\n"


def family_of(text: str, block: SolutionBlock, template: Template, verdict: Verdict, reality: Reality) -> Family:
    """Return the family of a block that has passed."""
    return Family(
        text=text,
        block=block,
        degrees=template.degrees,
        free=verdict.free,
        reality=reality,
        verified="exact" if verdict.status == "proved" else "numeric",
        domain=verdict.domain or "complex",
    )
