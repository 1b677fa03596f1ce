import ast
import os
import shutil
import subprocess
import sys

import pytest

import fescf
from tests.support import GEOMETRY, ROOT

# A module may import from its own layer and from those before it.
LAYERS = [
    *("errors", "arrays", "child", "inputs", "mesh", "shape", "rule", "results", "meshing", "fem"),
    *("analysis", "assessment", "output", "report", "store", "workflow", "viewer", "study"),
    *("api", "cli"),
]


def imports(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def modules():
    for path in (ROOT / "fescf").rglob("*.py"):
        layer = path.relative_to(ROOT / "fescf").parts[0].removesuffix(".py")
        if not layer.startswith("__"):
            yield layer, path


def test_imports_run_one_way():
    backwards = [
        (path.name, name)
        for layer, path in modules()
        for name in imports(path)
        if name.startswith("fescf.") and LAYERS.index(name.split(".")[1]) > LAYERS.index(layer)
    ]
    assert not backwards


@pytest.mark.parametrize(("library", "home"), [("gmsh", "meshing"), ("skfem", "fem")])
def test_a_library_stays_in_its_layer(library, home):
    users = {layer for layer, path in modules() for n in imports(path) if n.startswith(library)}
    assert users == {home}


def test_the_formulas_load_no_heavy_library():
    formula = f"fescf.formula(fescf.load({str(GEOMETRY / 'oil-bore.toml')!r}))"
    script = f"import fescf.cli, sys; {formula}; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {"gmsh", "scipy", "numba", "matplotlib", "pyvista", "distributed"} & set(loaded)


def test_the_manual_lists_every_public_name():
    manual = (ROOT / "docs/python.md").read_text(encoding="utf-8")
    assert [name for name in fescf.__all__ if f"`{name}" not in manual] == []


def test_installed_from_git_it_runs_outside_the_checkout(tmp_path):
    source, site = tmp_path / "source", tmp_path / "site"
    shutil.copytree(ROOT / "fescf", source / "fescf", ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", "LICENSE", ".gitignore"):
        shutil.copy(ROOT / name, source)
    git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for step in (["init", "-q"], ["add", "."], ["commit", "-qm", "test"]):
        subprocess.run([*git, *step], cwd=source, check=True)
    pip = [sys.executable, "-m", "pip", "install", "-q", "--no-deps", "--target", site]
    subprocess.run([*pip, f"git+{source.as_uri()}"], check=True)
    options = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(site)}, "text": True}
    where = subprocess.check_output([sys.executable, "-c", "import fescf; print(fescf)"], **options)
    assert str(site) in where
    for arguments in (["init"], ["run", "throw.toml", "--no-vtk"]):
        subprocess.run([sys.executable, "-m", "fescf", *arguments], check=True, **options)
    assert fescf.load_result(tmp_path / "results/throw").passed
    assert (tmp_path / "results/throw/report.html").exists()
