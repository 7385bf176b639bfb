"""The tanh method in five steps, which `solve` calls in turn.

"The paper" is D. Baldwin, Ü. Göktaş and W. Hereman, Symbolic computation of hyperbolic tangent solutions for nonlinear
differential-difference equations, Comput. Phys. Commun. 162 (2004) 203-217. Each step here has the number of its own.
"""
