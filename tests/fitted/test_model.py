"""The shipped model against its tables, the solver and the reference throws."""

from itertools import islice

import numpy as np
import pytest

import fescf
from fescf.fitted.model import MODEL_FILE, load_model
from tests.support import GEOMETRY, REFERENCE
from validation.wide_sample import check, fit
from validation.wide_sample.tables import (
    DRAFTS,
    FACTORS,
    HELD_OUT,
    HELD_OUT_ENGINES,
    TWINS,
    fe_factors,
    key_of,
    throw_of,
)


def test_it_is_small_and_holds_plain_numbers():
    assert MODEL_FILE.stat().st_size < 2e6
    with np.load(MODEL_FILE, allow_pickle=False) as arrays:
        assert {arrays[name].dtype.kind for name in arrays} == {"f"}


@pytest.mark.parametrize(
    "table", [DRAFTS, TWINS, HELD_OUT, HELD_OUT_ENGINES], ids=lambda table: table.name
)
def test_each_table_holds_its_sample(table):
    stored = {key_of(line) for line in table.lines()}
    assert {key_of(sizes) for sizes in islice(table.throws(), 10)} <= stored


def test_it_was_fitted_to_the_current_table_and_features():
    lines = DRAFTS.solved_lines()
    assert len(load_model()["arm"].points) == len(lines) >= 1500
    points, values = fit.samples(lines[::50], "arm")
    assert load_model()["arm"].points[::50] == pytest.approx(points, abs=1e-6)
    predicted = [load_model()["arm"].predict(point)[0] for point in points]
    assert np.median(abs(predicted - values)) < 0.005


def test_it_is_accurate_on_the_held_out_throws():
    lines = HELD_OUT.solved_lines()
    assert len(lines) >= 100 and not set(map(key_of, lines)) & set(map(key_of, DRAFTS.lines()))
    accuracies = check.accuracies(check.compared(lines))
    for name in FACTORS:
        assert accuracies[name].median <= 1 and accuracies[name].percentile_90 <= 3, name
        assert accuracies[name].half_width < 2, name
    assert min(accuracy.coverage for accuracy in accuracies.values()) >= 90


@pytest.mark.parametrize("name", ["overlap-plain", "narrow-web", "recessed-bored"])
def test_it_agrees_with_another_programs_values(name):
    scf = fescf.formula(fescf.load(GEOMETRY / f"{name}.toml")).scf.present()
    known = {key: REFERENCE[name]["fe"][key] for key in FACTORS}
    assert {key: scf[key].fitted.value for key in FACTORS} == pytest.approx(known, rel=0.02)


def drift(lines, draft):
    """The mean and the largest relative difference between the solver and the table."""
    steps = []
    for line in lines:
        scf, stored = fescf.analyse(throw_of(line), draft=draft).scf.present(), fe_factors(line)
        steps += [scf[name].fe / stored[name] - 1 for name in FACTORS]
    return abs(np.mean(steps)), np.abs(steps).max()


@pytest.mark.parametrize(("table", "count"), [(DRAFTS, 3), (TWINS, 1)], ids=["drafts", "twins"])
def test_the_solver_has_not_drifted_from_it(table, count):
    """If this fails, solve the tables again and fit again: docs/fitted.md says how."""
    once = (line for line in table.solved_lines() if line["meshes"] == "1")
    quickest = sorted(once, key=lambda line: -min(float(line["RH"]), float(line["RG"])))
    mean, largest = drift(quickest[:count], table.draft)
    # Another gmsh gives another mesh, which moves a factor by a few tenths of a per cent.
    assert mean < 0.003 and largest < 0.01


def test_a_fit_finds_a_known_function_and_widens_its_interval_where_that_is_rough():
    random = np.random.default_rng(1)

    def drawn(count):
        points = random.uniform(-1, 1, (count, 3)).astype(np.float32)
        noise = np.where(points[:, 0] > 0, 0.02, 0.002) * random.normal(size=count)
        return points, np.sin(2 * points[:, 1]) + points[:, 0] + noise

    process, _ = fit.fitted(*drawn(400), steps=np.full(9, 0.5))
    points, truth = drawn(400)
    values, widths = np.transpose([process.predict(point) for point in points])
    assert 0.9 <= np.mean(abs(values - 0.5 - truth) < widths) < 0.995
    assert np.median(widths[points[:, 0] > 0.3]) > 2 * np.median(widths[points[:, 0] < -0.3])
