"""Peaks that are far too high, although both quality criteria hold. A submodel must notice them.

Each file holds the cells round beta_T's peak, from a draft with badly shaped elements on the edge
where a fillet is cut off. Its displacements are for a nominal stress of 1 MPa, and patch 1 is the
fillet.
"""

from pathlib import Path

import numpy as np
import pytest

from fescf.fem.elasticity import ElasticMaterial
from fescf.fem.submodel import submodel
from fescf.rule.criteria import largest_shear
from fescf.stresses.peaks import SUBMODEL_LIMIT
from fescf.tetrahedra.mesh import Mesh, Patch


@pytest.mark.parametrize(
    ("name", "on_a_good_mesh", "too_high"),
    [("small-hole", 2.219, 0.17), ("lip-of-fillet", 1.989, 0.14), ("lip-of-recess", 2.783, 0.07)],
)
def test_a_submodel_changes_a_false_peak_by_more_than_the_limit(name, on_a_good_mesh, too_high):
    with np.load(Path(__file__).parent / "false-peaks" / f"{name}.npz") as file:
        stored = dict(file)
    layer, patches = np.zeros(len(stored["cells"]), int), (Patch(), Patch("fillet"))
    mesh = Mesh(stored["points"], stored["cells"], stored["face_patch"], layer, patches)
    model = submodel(mesh, stored["node"])
    (stresses,) = model.stresses(ElasticMaterial(205_000, 0.3), [stored["displacements"]], [])
    refined = largest_shear(stresses[model.inner_nodes("fillet")]).max()
    assert stored["factor"] > (1 + too_high) * on_a_good_mesh
    assert SUBMODEL_LIMIT < abs(refined / stored["factor"] - 1) < 0.05
