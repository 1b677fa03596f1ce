"""The isotropic linear-elastic material, and the order of the stress components."""

from dataclasses import dataclass

# The row and column of each stress component in the tensor: xx, yy, zz, xy, yz and xz.
TENSOR_ROWS, TENSOR_COLUMNS = [0, 1, 2, 0, 1, 0], [0, 1, 2, 1, 2, 2]


@dataclass(frozen=True)
class ElasticMaterial:
    """An isotropic material: Young's modulus and Poisson's ratio, with Lamé's `lam` and `mu`."""

    young: float
    poisson: float

    @property
    def mu(self) -> float:
        return self.young / (2 * (1 + self.poisson))

    @property
    def lam(self) -> float:
        return 2 * self.mu * self.poisson / (1 - 2 * self.poisson)
