import pytest

import fescf
from fescf.inputs.recipe import MeshRecipe
from fescf.readers.files import read_recipe
from tests.support import GEOMETRY, ROOT, write_small

CLEAN = (
    (GEOMETRY / "oil-bore.toml")
    .read_text()
    .replace("oil-bore", "Kröpfung")
    .replace("W = 70", "W = 70.5")
)
SAVED = {
    "mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 without a mark": CLEAN.encode("utf-16-be"),
    "code page": CLEAN.encode("cp1252"),
    "old line ends": CLEAN.replace("\n", "\r").encode(),
    "decimal comma": CLEAN.replace("70.5", "70,5  # mm").encode(),
    "quoted number": CLEAN.replace("70.5", '"70.5"').encode(),
    "letter case": CLEAN.replace("RH", "rh")
    .replace("[web]", "[WEB]")
    .replace("rect", "Rect")
    .encode(),
    "hard spaces": CLEAN.replace(" = ", "\u00a0=\u00a0").encode(),
}


@pytest.mark.parametrize("form", SAVED)
def test_a_file_as_people_save_it_reads_like_a_clean_one(tmp_path, form):
    (tmp_path / "clean.toml").write_text(CLEAN, encoding="utf-8")
    (tmp_path / "saved.toml").write_bytes(SAVED[form])
    assert fescf.load(tmp_path / "saved.toml") == fescf.load(tmp_path / "clean.toml")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"D": 0}, "throw.D = 0: it must be greater than 0"),
        ({"RH": -3}, "throw.RH = -3"),
        ({"W": "nan"}, "throw.W = nan: it must be a finite"),
        ({"B": "inf"}, "throw.B = inf"),
        ({"E": "true"}, "throw.E = True: give a number"),
        ({"L3": "1,250"}, "ambiguous; write 1250 or 1.250"),
        ({"D": "100 mm"}, "without a unit"),
        ({"D": 1e9}, "give a length in mm"),
        ({"RHH": 3}, "unknown key 'RHH'; did you mean RH"),
        ({"rh": 3}, "RH is given twice"),
        ({"extra": "[materail]\nyoung = 1"}, "did you mean material"),
        ({"extra": "[mesh]\nsize = 0.5"}, "mesh.size = 0.5"),
        ({"extra": "[web]\n[cad]\nfile = 'a.step'"}, "keep one"),
    ],
)
def test_a_bad_value_is_named(tmp_path, change, message):
    with pytest.raises(fescf.InputError, match=message):
        fescf.load(write_small(tmp_path, **change))


def test_an_oversized_file_is_refused(tmp_path):
    with pytest.raises(fescf.InputError, match="limit of 1 MB"):
        fescf.load(write_small(tmp_path, "#" * 1_000_001))


def test_paths_are_relative_to_their_own_file():
    throw = fescf.load(GEOMETRY / "oil-bore.toml", loads=ROOT / "loadcases/medium-speed.toml")
    assert throw.duty.engine.pressure_curve == ROOT / "loadcases/medium-speed-pressure.csv"


def test_the_shipped_default_recipe_is_the_default():
    assert read_recipe(ROOT / "meshes/default.toml") == MeshRecipe()
    assert read_recipe(ROOT / "meshes/fine.toml").size < MeshRecipe().size
