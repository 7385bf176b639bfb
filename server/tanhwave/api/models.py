"""Text, a path or SymPy equations, as one system."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, TypeAlias

from tanhwave.export.excerpt import excerpt
from tanhwave.language import LineIndex, files, read
from tanhwave.language.diagnostics import Diagnostic
from tanhwave.language.model import Section

if TYPE_CHECKING:
    import sympy

Model: TypeAlias = "str | os.PathLike[str] | sympy.Basic | Sequence[sympy.Basic]"


class InputError(ValueError):
    """A model or a solution cannot be read, or the method does not apply. The message shows the place."""


@dataclass(frozen=True, slots=True)
class Input:
    """A section, and where it came from."""

    name: str
    text: str
    section: Section
    offset: int = 0
    symbols: Mapping[str, sympy.Symbol] = field(default_factory=dict)
    """The caller's own symbols. Answers use them, since a symbol with other assumptions is another symbol."""

    @property
    def system_diagnostics(self) -> list[Diagnostic]:
        """What the reader says of the system itself, as against its solution blocks."""
        section = self.section
        end = section.blocks[0].span.start if section.blocks and section.system.readable else len(section.text) + 1
        return [each for each in section.diagnostics if each.span.start < end]

    def object_to(self, diagnostics: Iterable[Diagnostic]) -> None:
        """Raise the errors, and pass the warnings to Python's `warnings`."""
        lines = LineIndex(self.text)
        told = [(each.severity, excerpt(each, self.name, lines, self.offset)) for each in diagnostics]
        if errors := [text for severity, text in told if severity == "error"]:
            raise InputError("\n".join(errors))
        for text in (text for severity, text in told if severity == "warning"):
            warnings.warn(text, stacklevel=3)  # the caller of `solve`, `degrees` or `verify`


def load(model: Model, system: str | None) -> Input:
    """The model's only system, or the one of this name."""
    name = "<model>"
    symbols: dict[str, sympy.Symbol] = {}
    if isinstance(model, os.PathLike) or (isinstance(model, str) and _names_a_file(model)):
        name = os.fspath(model)
        with open(name, "rb") as file:
            text = files.decode(file.read(files.MAX_BYTES)).text
    elif isinstance(model, str):
        text = model
    else:
        text, symbols = _from_sympy(model)
    document = read(text)
    names = [section.system.name for section in document.sections]
    chosen = [index for index, found in enumerate(names) if system in (None, found)]
    if len(chosen) != 1:
        listed = ", ".join(found or "(unnamed)" for found in names)
        raise InputError(f"choose one system of {name} with system=...; it has {listed}")
    loaded = Input(name, text, document.sections[chosen[0]], document.offsets[chosen[0]], symbols)
    if not loaded.section.system.equations and not loaded.section.diagnostics:
        raise InputError(f"{name} has no equation")
    return loaded


def _names_a_file(text: str) -> bool:
    return text.lower().endswith(".dde") and "\n" not in text


def _from_sympy(model: object) -> tuple[str, dict[str, sympy.Symbol]]:
    import sympy

    from tanhwave.importers.sympy_input import from_sympy

    equations: list[sympy.Basic] = list(model) if isinstance(model, list | tuple) else [model]
    if not equations or not all(isinstance(each, sympy.Basic) for each in equations):
        raise TypeError(f"a model is text, a path, a SymPy equation or a list of them, not {model!r:.80}")
    try:
        text = from_sympy(equations)
    except ValueError as error:
        raise InputError(str(error)) from None
    return text, {symbol.name: symbol for each in equations for symbol in each.atoms(sympy.Symbol)}
