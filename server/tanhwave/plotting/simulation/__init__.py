"""This package integrates a lattice from one of its waves, as a check apart from the proof and a test of stability.

`evolution` solves the equations for their highest time derivatives, `integration` runs them, and `figure` shows how far
they stray from the exact wave. This package needs SciPy and Matplotlib.
"""

from tanhwave.plotting.simulation.evolution import CannotSimulate, evolution_of
from tanhwave.plotting.simulation.figure import draw_run
from tanhwave.plotting.simulation.integration import OUT_OF_TIME, Run, integrate

__all__ = ["OUT_OF_TIME", "CannotSimulate", "Run", "draw_run", "evolution_of", "integrate"]
