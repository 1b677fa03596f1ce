"""The mesher's result, as plain data that can be sent between processes."""

from dataclasses import dataclass

from fescf.results.cad import CadReport
from fescf.results.mesh import Requirement
from fescf.tetrahedra.mesh import Mesh
from fescf.tetrahedra.mirror import Plane


@dataclass(frozen=True, eq=False)
class AuditedMesh:
    """The audited mesh of the sector: the part of the solid between its symmetry planes."""

    sector: Mesh
    planes: tuple[Plane, ...]
    audit: tuple[Requirement, ...]
    cad: CadReport | None
