"""This package hands formulas to computer algebra: as code for Mathematica, Maple or SymPy, or as SymPy objects."""
