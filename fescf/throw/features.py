"""The features that are cut into the plain throw: the oil bore and the drillings."""

from collections.abc import Iterator
from typing import Protocol

from fescf.inputs.throw import Throw
from fescf.tetrahedra.mirror import Plane
from fescf.throw.drillings import drillings
from fescf.throw.oilway import oilway


class Feature(Protocol):
    def is_symmetric(self, plane: Plane) -> bool:
        """Return whether the feature is symmetric about the plane."""

    def faults(self, throw: Throw) -> Iterator[str]:
        """Yield the reasons why a throw of these dimensions cannot have the feature."""

    def solid_faults(self, throw: Throw) -> Iterator[str]:
        """Yield the reasons why it cannot be built or meshed. They do not stop the formulas."""


def features(throw: Throw) -> list[Feature]:
    return [feature for feature in (oilway(throw), drillings(throw)) if feature]
