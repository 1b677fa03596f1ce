"""The command that reruns the studies, on invented studies that take no time."""

import importlib.util
from types import SimpleNamespace

import numpy as np
import pytest

from validation import rerun, tables
from validation.studies import STUDIES, Study


@pytest.fixture
def folders(tmp_path, monkeypatch):
    monkeypatch.setattr(tables, "FINDINGS", tmp_path / "findings")
    for module in (tables, rerun):
        monkeypatch.setattr(module, "WORK", tmp_path / "work")
    tables.FINDINGS.mkdir()


def test_each_recorded_table_but_the_fits_has_a_study_that_can_be_run():
    recorded = {path.stem for path in tables.FINDINGS.glob("*.csv")}
    assert recorded - {table for study in STUDIES for table in study.tables} == {"fit-left-out"}
    for study in STUDIES:
        assert importlib.util.find_spec(f"validation.{study.command.split()[0]}"), study.name


def test_a_table_is_stale_unless_this_code_recorded_it(folders, monkeypatch):
    assert not tables.is_current("peterson")
    (tables.FINDINGS / "peterson.csv").write_text("factor\n2.0\n")
    assert not tables.is_current("peterson")
    tables.record("peterson", [{"factor": 2.0}])
    assert tables.is_current("peterson")
    assert tables.code_identity("peterson") != tables.code_identity("staircases")
    monkeypatch.setitem(tables._IDENTITIES, (), "other code")
    assert not tables.is_current("peterson")


def test_a_stopped_study_resumes_only_with_the_same_code(folders, monkeypatch):
    values = iter(np.arange(9))

    def row(key):
        return tables.resumed("peterson", key, next, values)

    assert [row("a"), row("b"), row("a")] == [0, 1, 0]
    monkeypatch.setitem(tables._IDENTITIES, (), "other code")
    assert row("a") == 2
    tables.record("peterson", [{"factor": 2.0}])
    assert row("a") == 3


def test_only_stale_studies_run_and_a_failure_stops_no_other(folders, monkeypatch, capsys):
    started = []

    def run(command, **_):
        started.append(name := command[-1].removeprefix("validation."))
        if name != "broken":
            tables.record(name, [{"value": 1}])
        return SimpleNamespace(returncode=int(name == "broken"))

    studies = [Study(name, name, 1, alone=name == "timed") for name in ("timed", "broken", "sound")]
    monkeypatch.setattr(rerun, "STUDIES", studies)
    monkeypatch.setattr(rerun.subprocess, "run", run)
    assert rerun.main(["--stale"]) == 1 and not started
    assert rerun.main(["--jobs", "1"]) == rerun.main([]) == 1
    assert started == ["broken", "sound", "timed", "broken"]
    assert capsys.readouterr().out.endswith("stale: broken.csv\n1 of 3 tables are stale\n")
    assert rerun.main(["s*", "timed"]) == 0
