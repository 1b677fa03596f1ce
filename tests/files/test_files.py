import shutil
import subprocess
import warnings

import gmsh
import meshio
import numpy as np
import pytest

import fescf
from fescf.files.deck import write_deck
from fescf.files.msh import write_msh
from fescf.files.vtu import write_vtu
from fescf.inputs.recipe import MeshRecipe
from fescf.rule.criteria import von_mises
from fescf.store.folder import write_folder
from fescf.tetrahedra.tetra import jacobian_ratios, volumes
from tests.support import ROOT, small, small_analysis
from validation.calculix import compared, node_sets


@pytest.fixture(scope="module")
def vtu(tmp_path_factory):
    write_vtu(small_analysis().solution, path := tmp_path_factory.mktemp("vtu") / "throw.vtu")
    return meshio.read(path)


def test_the_vtu_holds_the_complete_throw_and_its_peaks(vtu):
    data, alpha_T = vtu.point_data, small_analysis().result.scf.alpha_T
    assert np.ptp(vtu.points, axis=0) == pytest.approx([250, 236, 160])
    assert jacobian_ratios(vtu.points[vtu.cells_dict["tetra10"]]).min() > 0
    for fillet in (1, 2):
        shear = data["torsion_shear"][data["region"] == fillet]
        examined = data["torsion_criterion_2"][data["region"] == fillet][shear >= 0.9 * shear.max()]
        assert shear.max() == pytest.approx(alpha_T.peak.stress, rel=1e-5)
        assert examined.max() == pytest.approx(alpha_T.criteria.averaging.worst, rel=1e-4)


def test_mirrored_stresses_have_the_signs_of_beam_theory_in_both_journals(vtu):
    x, y, z = vtu.points.T
    for journal in (x < 15, x > 235):
        twist, bend = (vtu.point_data[f"{case}_stress"][journal] for case in ("torsion", "bending"))
        assert np.corrcoef(twist[:, 3], z[journal])[0, 1] > 0.9
        assert np.corrcoef(twist[:, 5], -y[journal])[0, 1] > 0.9
        assert np.corrcoef(bend[:, 0], -y[journal])[0, 1] > 0.9


def test_displacements_meet_the_supports_and_the_loads_do_work(vtu):
    data, left = vtu.point_data, vtu.point_data["region"] == 6
    for case in ("torsion", "bending"):
        u = data[f"{case}_displacement"]
        assert abs(u[data["region"] == 7]).max() < 1e-5 * abs(u).max()
    assert np.cross(vtu.points[left], data["torsion_displacement"][left])[:, 0].mean() > 0
    sag = data["three_point_displacement"][:, 1]
    assert abs(sag[data["region"] >= 6]).max() < -1e-5 * sag[vtu.points[:, 0] == 125].mean()


def test_the_deck_has_the_mesh_the_sets_and_three_steps(tmp_path):
    solution = small_analysis().solution
    write_deck(solution, deck := tmp_path / "throw.inp")
    text = deck.read_text()
    assert (text.count("*STEP"), text.count("*EL FILE"), text.count("TYPE=C3D10,")) == (3, 3, 1)
    assert len(node_sets(deck)) == 6
    numbers = (word for line in text.splitlines() if line[0] != "*" for word in line.split(", "))
    assert max(len(word) for word in numbers if word[-1].isdigit() and " " not in word) <= 20
    forces = text.split("*CLOAD, OP=NEW\n")[3].split("*NODE FILE")[0].splitlines()
    assert sum(float(line.split(",")[2]) for line in forces) == pytest.approx(
        -solution.cases[2].load
    )


def test_gmsh_reads_the_msh_with_its_groups_and_volume(tmp_path):
    analysis = small_analysis()
    write_msh(analysis.solution, tmp_path / "throw.msh")
    gmsh.initialize(interruptible=False, readConfigFiles=False)
    try:
        gmsh.open(str(tmp_path / "throw.msh"))
        names = {gmsh.model.getPhysicalName(*group) for group in gmsh.model.getPhysicalGroups()}
        cells = gmsh.model.mesh.getElementsByType(11)[0]
        volume = gmsh.model.mesh.getElementQualities(cells, "volume").sum()
        least_jacobian = gmsh.model.mesh.getElementQualities(cells[::20], "minDetJac").min()
    finally:
        gmsh.finalize()
    assert {"throw", "left_end", "right_journal_fillet"} <= names
    mesh = analysis.solution.body.mesh
    assert volume == pytest.approx(volumes(mesh.points[mesh.cells[:, :4]]).sum())
    assert least_jacobian > 0


def test_a_result_reads_back_whole_and_its_input_runs_again(tmp_path):
    result = small_analysis().result
    write_folder(tmp_path, result, None, report=False, vtk=False)
    assert fescf.load_result(tmp_path) == result
    assert fescf.formula(result.input).input == result.input


def test_a_result_of_format_1_still_opens():
    stored = fescf.load_result(ROOT / "tests/files/format-1.json")
    assert stored.scf.alpha_B.fe > 1 and stored.assessment.crankpin.Q > 1


def test_a_failed_run_leaves_the_earlier_result_and_a_new_one_no_stale_file(tmp_path, monkeypatch):
    earlier = small_analysis()
    write_folder(tmp_path, earlier.result, earlier.solution, report=False, vtk=True)
    before, other = {f.name: f.read_bytes() for f in tmp_path.iterdir()}, fescf.formula(small(W=46))

    def full_disk(solution, path):
        path.write_text("half")
        raise OSError("no space left")

    monkeypatch.setattr("fescf.files.vtu.write_vtu", full_disk)
    with pytest.raises(OSError, match="no space"):
        write_folder(tmp_path, other, earlier.solution, report=False, vtk=True)
    assert {f.name: f.read_bytes() for f in tmp_path.iterdir()} == before
    write_folder(tmp_path, other, None, report=False, vtk=False)
    assert [f.name for f in tmp_path.iterdir()] == ["result.json"]


def test_what_the_vtu_copies_from_the_sector_is_what_each_node_has_itself(vtu):
    for name, static in small_analysis().solution.by_case.items():
        nodes = np.arange(0, len(vtu.points), 7)
        stresses = static.field.nodal_stresses(nodes).averaged
        assert vtu.point_data[f"{name}_stress"][nodes] == pytest.approx(stresses, abs=1e-4)
        assert vtu.point_data[f"{name}_von_mises"][nodes] == pytest.approx(
            von_mises(stresses), abs=1e-4
        )


def test_calculix_solves_the_deck_to_the_same_factors(tmp_path):
    if not shutil.which("ccx"):
        warnings.warn("CALCULIX IS MISSING, so the deck was not solved", stacklevel=1)
        pytest.skip("install CalculiX (Debian: calculix-ccx), and put ccx on the path")
    # Far coarser than any input may ask, because CalculiX's direct solver is slow.
    coarse = {"draft": True, "size": 0.5, "arc_cells": 3, "skin": 0, "far_size": 0.4, "growth": 1}
    recipe = MeshRecipe(refinements=0).model_copy(update=coarse)
    throw = small(L2=115).model_copy(update={"mesh": recipe})
    result = fescf.export(throw, deck := tmp_path / "throw.inp")
    subprocess.run(["ccx", "throw"], cwd=tmp_path, check=True, capture_output=True)
    rows = compared(result, deck)
    assert len(rows) == 10
    assert [row["calculix"] for row in rows] == pytest.approx([r["fescf"] for r in rows], rel=2e-4)
