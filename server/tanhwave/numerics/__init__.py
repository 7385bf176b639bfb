"""This package computes with numbers, without NumPy or SymPy: it encloses constants, and samples and compares waves."""
