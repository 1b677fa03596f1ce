import pytest

import fescf
from tests.support import GEOMETRY, REFERENCE


@pytest.mark.parametrize("file", [*REFERENCE, "cad/recessed-bored"])
def test_every_factor_is_within_the_tolerance_of_its_independent_value(file):
    result = fescf.analyse(fescf.load(GEOMETRY / f"{file}.toml"))
    known, computed = REFERENCE[result.name], result.scf.present()
    assert result.passed
    assert computed.keys() == known["fe"].keys()
    for name, value in known["fe"].items():
        assert computed[name].fe == pytest.approx(value, abs=known["tolerance"][name]), name
    peaks = {name: factor for name, factor in computed.items() if factor.own_peak}
    missed = [n for n, f in peaks.items() if abs(f.fe - known["fe"][n]) > f.error_estimate]
    assert len(missed) <= 1, "a bar holds the true value 19 times in 20"
    for name, value in known.get("body", {}).items():
        assert getattr(result.body, name) == pytest.approx(value, rel=0.005), name
