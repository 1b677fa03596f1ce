"""The throw's directions, and cylindrical coordinates round a shaft or a bore."""

from dataclasses import dataclass

import numpy as np

from fescf.arrays import Floats, length, unit

X, Y, Z = np.eye(3)


@dataclass(frozen=True, eq=False)
class Axis:
    """Cylindrical coordinates about the line through `origin` along the unit vector `direction`."""

    origin: Floats
    direction: Floats
    facing: Floats  # the radial unit vector at the angle 0
    side: Floats  # the radial unit vector at the angle π/2

    def along(self, points: Floats) -> Floats:
        """Return each point's axial coordinate."""
        return (points - self.origin) @ self.direction

    def radial(self, points: Floats) -> Floats:
        """Return the vector from the axis to each point."""
        return points - self.origin - self.along(points)[..., None] * self.direction

    def rho(self, points: Floats) -> Floats:
        """Return each point's distance from the axis."""
        return length(self.radial(points))

    def round_angle(self, points: Floats) -> Floats:
        """Return the angle round the axis: 0 towards `facing`, and π/2 towards `side`."""
        relative = points - self.origin
        return np.arctan2(relative @ self.side, relative @ self.facing)


def axis_through(origin: Floats, direction: Floats) -> Axis:
    """Return an axis with an arbitrary zero of its angle."""
    facing = unit(np.cross(direction, np.eye(3)[abs(direction).argmin()]))
    return Axis(origin, direction, facing, np.cross(direction, facing))
