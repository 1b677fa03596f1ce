"""The names of the two solvers, as the user chooses them and as a result records them."""

from typing import Final, Literal

SolverName = Literal["compiled", "scikit-fem"]
COMPILED: Final = "compiled"
SCIKIT_FEM: Final = "scikit-fem"
