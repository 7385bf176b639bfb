"""This package turns statements into expressions, systems and solution blocks."""
