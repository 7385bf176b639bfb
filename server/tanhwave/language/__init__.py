"""This package reads `.dde` text as systems and solution blocks, and writes expressions back as text."""

from tanhwave.language.diagnostics import Unreadable
from tanhwave.language.edits import applied, declarations, insertion
from tanhwave.language.families import Member, free_constants, members
from tanhwave.language.formatter import format_text
from tanhwave.language.lines import LineIndex, newline_of
from tanhwave.language.printer import write, write_ends, write_relation, write_system
from tanhwave.language.reader import read, read_expression, read_section, read_solution
from tanhwave.language.trees import children, map_children, substitute, symbols, walk
from tanhwave.language.vocabulary import BUILTINS, KEYWORDS

__all__ = [
    "BUILTINS",
    "KEYWORDS",
    "LineIndex",
    "Member",
    "Unreadable",
    "applied",
    "children",
    "declarations",
    "format_text",
    "free_constants",
    "insertion",
    "map_children",
    "members",
    "newline_of",
    "read",
    "read_expression",
    "read_section",
    "read_solution",
    "substitute",
    "symbols",
    "walk",
    "write",
    "write_ends",
    "write_relation",
    "write_system",
]
