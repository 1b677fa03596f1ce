"""What a recipe and a loads file replace, and the mend that broken TOML gets."""

import pytest

import fescf
from tests.support import ROOT, write_small


def test_a_recipe_and_a_loads_file_replace_their_namesakes(tmp_path):
    throw = write_small(tmp_path, "[mesh]\nweb_elements = 9\n[loads]\ntorque = 1")
    (recipe := tmp_path / "mesh.toml").write_text("[mesh]\narc_cells = 12")
    (loads := tmp_path / "loads.toml").write_text("[loads]\nradial_force = 2")
    found = fescf.load(throw, mesh=recipe, loads=loads)
    assert (found.mesh.arc_cells, found.mesh.web_elements) == (12, 6)
    assert (found.loads.torque, found.loads.radial_force) == (None, 2)
    assert fescf.load(throw, loads=ROOT / "loadcases/medium-speed.toml").loads.torque == 1


@pytest.mark.parametrize(
    ("line", "mend"),
    [
        ('[cad]\nfile = "C:\\Users\\a.step"', "write paths with /"),
        ("[web]\noutline = “rounded”", "straight quotes"),
        ("W = 46", "each key and table once"),
        ("[throw]", "each key and table once"),
        ("TH = 4 mm", "without a unit"),
    ],
)
def test_broken_toml_gets_its_mend(tmp_path, line, mend):
    with pytest.raises(fescf.InputError, match=f"To fix it: .*{mend}"):
        fescf.load(write_small(tmp_path, line))


def test_a_code_page_whose_bytes_break_the_toml_is_named(tmp_path):
    (path := tmp_path / "a.toml").write_text('name = "ソ"', encoding="shift_jis")
    with pytest.raises(fescf.InputError, match="To fix it: save the file as UTF-8"):
        fescf.load(path)
