import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad

import fescf
from fescf.analysis.empirical import with_defaults
from fescf.optimiser.contour import ArcContour
from fescf.optimiser.fillets import EnvelopeLimits, fillets, reshaped
from fescf.optimiser.surrogate import ContourFeatures
from fescf.store.identity import identity
from fescf.throw.sides import sides
from tests.support import GEOMETRY, small, write_small

THREE = ArcContour((8.0, 20.0, 9.0), (10.0, 60.0), 0.0)


def test_the_default_envelope_is_that_of_the_original_fillet():
    pin, journal = fillets(small({"optimise": {"journal": {"reach": 25}}}, TH=9))
    assert pin.envelope == EnvelopeLimits(9, 9, pytest.approx(18 + 18 * math.sqrt(3) / 2), 7.2)
    assert journal.envelope == EnvelopeLimits(18, 0, 25, 7.2)
    assert pin.fits_envelope(pin.baseline) and pin.webs == journal.webs == ("left", "right")


def test_the_envelope_is_not_part_of_an_identity_or_a_result():
    throw = small({"optimise": {"pin": {"recess": 3}}})
    assert identity(throw) == identity(small())
    assert fescf.formula(throw) == fescf.formula(small())


@pytest.mark.parametrize(
    ("envelope", "message"),
    [
        ("pin = { runout = 12 }", "did you mean run_out"),
        ("pin = { recess = -1 }", r"optimise\.pin\.recess = -1"),
        ("journal = { least_radius = 30 }", r"optimise\.journal: no fillet of least_radius = 30"),
    ],
)
def test_a_bad_envelope_is_refused_before_anything_is_written(tmp_path, envelope, message):
    with pytest.raises(fescf.InputError, match=message):
        fescf.optimise(
            fescf.load(write_small(tmp_path, f"[optimise]\n{envelope}")), tmp_path / "out"
        )
    assert not (tmp_path / "out").exists()


def test_only_fillets_that_have_factors_and_dimensions_are_reshaped():
    assert [f.kind.name for f in fillets(small(semi_built=True))] == ["crankpin"]
    with pytest.raises(fescf.InputError, match="this throw has none"):
        fillets(small({"optimise": {"journal": {"reach": 9}}}, RG=0))
    with pytest.raises(fescf.InputError, match=r"\[cad\] fixes the solid"):
        fillets(fescf.load(GEOMETRY / "cad/recessed-bored.toml"))


@given(
    logs=st.tuples(*[st.floats(math.log(0.4), 0.7)] * 3),
    joints=st.tuples(st.floats(0.09, 1), st.floats(0, 1)),
    depth=st.floats(0, 0.5),
    undercut=st.sampled_from([0, 1]),
)
def test_a_rounded_contour_fits_its_envelope(logs, joints, depth, undercut):
    envelope = {"run_out": 14, "recess": 9, "reach": 24}
    throw = small({"optimise": {"pin": envelope}}, pin_undercut=undercut)
    pin = fillets(throw)[0]
    contour = pin.rounded_to_fit(ArcContour.from_vector(np.array([*logs, *joints, depth]), 18))
    written = fescf.Throw.model_validate(reshaped(throw, {pin: contour}).model_dump())
    u, rho = sides(written)[0].pin_fillet.sampled().T
    assert u.min() >= -9 - 1e-9 and u.max() <= 14 + 1e-9 and rho.max() <= 50 + 24 + 1e-9
    assert min(contour.radii) >= 7.2 and max(contour.radii) == written.dimensions.RH


def test_arcs_of_nearly_equal_radius_are_merged():
    assert ArcContour((10, 10.2, 6), (20, 40), 0).merged() == ArcContour((10, 6), (60,), 0)
    assert ArcContour((10, 10.2, 10.1), (20, 40), 1).merged() == ArcContour((10,), (), 1)


def test_the_web_stays_in_its_place_where_W_ref_follows_the_fillet():
    throw = with_defaults(small(E=130, RH=10, TH=16, B=180))
    new = reshaped(throw, {fillets(throw)[0]: ArcContour((8.0, 13.0), (20.0,), 16.0)})
    before, after = sides(throw)[0], sides(new)[0]
    assert (before.W_ref, after.W_ref) == (39, 42)
    assert (after.journal_face, after.pin_face) == (before.journal_face, before.pin_face)
    assert after.outline == before.outline


def test_unequal_webs_get_separate_contours():
    throw = with_defaults(small({"right": {"RH": 15, "W": 50}}))
    left, right, journal = fillets(throw)
    assert (left.webs, right.webs, journal.webs) == (("left",), ("right",), ("left", "right"))
    recessed = ArcContour(THREE.radii, THREE.angles, 2.0)
    first, second = sides(reshaped(throw, {left: recessed, journal: THREE}))
    assert (
        first.pin_fillet == left.profile(recessed) and second.pin_fillet == right.baseline_profile
    )
    assert first.journal_fillet == second.journal_fillet == journal.profile(THREE)


def test_the_surrogates_potential_is_that_of_the_curvature():
    profile = fillets(small())[0].profile(THREE)
    joints = np.cumsum([0, *(b.radius * (b.end - b.start) for b in profile.arcs)])

    def potential(s):
        return -math.log(abs(s - 9) / joints[-1])

    exact = sum(
        quad(potential, a, b, points=[9] if a < 9 < b else None)[0] / radius
        for a, b, radius in zip(joints, joints[1:], THREE.radii, strict=False)
    )
    assert np.isclose(ContourFeatures(profile, 1, 0).terms(np.array([9.0])), exact).sum() == 1
