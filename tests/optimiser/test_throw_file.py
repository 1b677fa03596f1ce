from types import SimpleNamespace

import pytest

import fescf
from fescf.optimiser.fillets import fillets
from fescf.optimiser.optimising import SearchResult
from fescf.optimiser.throw_file import throw_text
from fescf.store.identity import identity
from tests.support import GEOMETRY, ROOT


@pytest.mark.parametrize(
    "name", ["high-speed-v", "medium-speed-inline", "two-stroke-semi-built", "drilled"]
)
def test_an_example_is_written_whole_with_its_loads(tmp_path, name):
    loads = ROOT / "loadcases" / f"{name}.toml"
    throw = fescf.load(GEOMETRY / f"{name}.toml", loads=loads if loads.exists() else None)
    search = SearchResult(SimpleNamespace(fillets=fillets(throw)), {}, fescf.formula(throw))
    (path := tmp_path / "optimised.toml").write_text(throw_text(throw, search, tmp_path), "utf-8")
    written = fescf.load(path)
    assert identity(written) == identity(throw) and written.duty == throw.duty
    assert [f.envelope for f in fillets(written)] == [f.envelope for f in fillets(throw)]
    if throw.oil_bore:
        assert throw.oil_bore.model_fields_set & {"psi"} <= written.oil_bore.model_fields_set
