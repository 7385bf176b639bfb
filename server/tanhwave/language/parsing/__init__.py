"""Statements to expressions, systems and solution blocks."""
