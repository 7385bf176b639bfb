"""This package writes systems, solutions and diagnostics for other programs: as LaTeX, code, JSON or plain text."""
