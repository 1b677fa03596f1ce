"""scikit-fem's quadratic tetrahedron, with its quadrature and tables of its shape functions."""

import numpy as np
import skfem

from fescf.errors import ComputeError

ELEMENT = skfem.ElementTetP2()
# Four quadrature points, as in the C3D10 of CalculiX and Abaqus. The rules of the next orders have
# a negative weight.
POINTS, WEIGHTS = skfem.quadrature.get_quadrature(ELEMENT.refdom, 2)
# (4 points, 10 nodes, 3): the shape functions' gradients on the reference cell.
SHAPE_GRADIENTS = (
    np.array([ELEMENT.lbasis(POINTS, node)[1] for node in range(10)]).transpose(2, 0, 1).copy()
)
# (4 points, 10 nodes): the shape functions' values.
SHAPE_VALUES = np.array([ELEMENT.lbasis(POINTS, node)[0] for node in range(10)]).T.copy()
# (4 corners, 4 points): extrapolates a linear field from the quadrature points to the corners.
TO_CORNERS = np.linalg.inv(np.vstack([1 - POINTS.sum(axis=0), POINTS]).T).copy()


def check_not_inverted(smallest_det_J: float) -> None:
    """Raise ComputeError unless det J is positive at all quadrature points."""
    if not smallest_det_J > 0:
        raise ComputeError("the mesh holds an inverted element, so it was not solved")
