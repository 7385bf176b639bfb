"""This package typesets formulas and whole reports as LaTeX that needs `amsmath` alone."""
