"""Gröbner bases modulo a prime, on NumPy. Only a hard case imports this package.

`basis` is Faugère's algorithm F4, with its `pairs` and its `matrices`. `shape` reads the roots off a basis that has
finitely many, and `lifting` brings them back to the rationals.
"""
