"""The numeric test finds a point of a claim, or a counterexample.

`points` are found by `relaxation` and certified by `roots`, and `trials` evaluates the residuals there in `balls`.
"""
