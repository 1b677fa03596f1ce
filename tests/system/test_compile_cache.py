"""Whatever state numba's cache is in, a compiled function gives the right answer."""

import importlib.util
import sys

import numba
import pytest

from fescf.fem.compiled import jit

SOURCE = """
from fescf.fem.compiled.jit import compiled

@compiled("f8(f8)")
def scaled(x):
    return 3.25 * x
"""
DAMAGE = {
    "empty": lambda data: b"",
    "cut off": lambda data: data[: len(data) // 2],
    "garbage": lambda data: data[::-1],
    "zeros inside": lambda data: data[:200] + bytes(len(data[200:-200])) + data[-200:],
}


@pytest.fixture
def load(tmp_path, monkeypatch):
    """A function that imports the module anew, checks it, and returns its count of cache hits."""
    (source := tmp_path / "loop.py").write_text(SOURCE)
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setattr(jit, "_cache_folder", jit._cache_folder.__wrapped__)

    def import_anew():
        spec = importlib.util.spec_from_file_location("loop", source)
        monkeypatch.setitem(sys.modules, "loop", module := importlib.util.module_from_spec(spec))
        spec.loader.exec_module(module)
        assert module.scaled(2.0) == 6.5
        return len(module.scaled.stats.cache_hits)

    return import_anew


@pytest.mark.parametrize("damage", DAMAGE)
@pytest.mark.parametrize("suffix", ["nbi", "nbc", "sha256"])
def test_a_damaged_cache_is_rebuilt(load, tmp_path, suffix, damage):
    assert load() == 0
    [path] = tmp_path.rglob(f"*.{suffix}")
    data = path.read_bytes()
    path.write_bytes(damaged := DAMAGE[damage](data))
    assert [load(), load()] == [int(damaged == data), 1]


def test_an_unknown_release_of_numba_caches_without_its_private_parts(load, monkeypatch):
    monkeypatch.setattr(jit, "_KNOWN_RELEASES", ())
    monkeypatch.delattr(jit, "_load_without_compiler")
    assert [load(), load()] == [0, 1]


def test_a_cache_that_fails_in_any_other_way_is_left_out(load, monkeypatch):
    monkeypatch.setattr(jit, "_checksum", lambda _: 1 / 0)
    assert [load(), load()] == [0, 0]


def test_without_a_writable_folder_it_compiles_and_says_why(load, monkeypatch, caplog):
    def write_bytes(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("pathlib.Path.write_bytes", write_bytes)
    monkeypatch.setattr("pathlib.Path.mkdir", lambda *_, **__: None)
    assert load() == 0 and "NUMBA_CACHE_DIR" in caplog.text
