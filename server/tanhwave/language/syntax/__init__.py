"""This package finds the shapes in the text before any name has a meaning: tokens, statements and mentions."""
