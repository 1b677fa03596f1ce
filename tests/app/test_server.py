"""The app as a user meets it. The tests share one server, and each has a throw of its own."""

import io
import json
import socket
import subprocess
import sys
import tomllib
import zipfile
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import quote

import psutil
import pytest
from pypdf import PdfReader

import fescf

CURVE = Path(__file__).parents[2] / "loadcases" / "high-speed-v-pressure.csv"
SIZES = dict(D=100, DG=110, E=85, W="36,5", B=160, RH=13, RG=13, L1=56, L3=240)  # noqa: C408
ENGINE = {"strokes": 4, "bore": 130, "rod_length": 310, "oscillating_mass": 6, "speed": 1500}


def field(page, key):
    return page.locator(f'[id="{key}"]')


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def visit(page, name):
    page.get_by_role("link", name=name, exact=True).click()
    page.wait_for_selector(f"body[data-page={name.lower()}]")


def settle(page):
    page.wait_for_selector("#panel:not(.waiting)")


def choose_file(page, key, path):
    with page.expect_file_chooser() as chooser:
        page.locator(f'[data-key="{key}"] [data-upload]').click()
    chooser.value.set_files(path)


def request(served, path, body=None, token=None, **headers):
    connection = HTTPConnection("127.0.0.1", served.port)
    path = f"/{token or served.token}/{path}"
    connection.request("GET" if body is None else "POST", path, body, headers)
    response = connection.getresponse()
    return response.status, response.read()


@pytest.fixture
def throw(served):
    """An example throw in an otherwise empty project."""
    for path in served.folder.glob("*.*"):
        path.unlink()
    fescf.init(path := served.folder / "example.toml")
    return path


@pytest.fixture
def opened(page, served, throw):
    page.goto(served.address)
    settle(page)
    yield page
    page.goto("about:blank")  # else it would reload itself when the next test changes the folder


def test_from_an_empty_folder_to_the_pdf(page, served, tmp_path):
    page.goto(served.address)
    press(page, "Start with blank fields")
    for key, size in SIZES.items():
        field(page, f"throw.{key}").fill(str(size))
    settle(page)
    assert page.locator(".lit text:visible").text_content() == "L3 240"
    field(page, "throw.TH").focus()
    assert "TH" in page.locator("#symbols .lit text:visible").all_text_contents()
    field(page, "throw.W").focus()
    assert "The stroke is 2·E = 170 mm" in page.inner_text("#panel")
    assert "invented" not in (served.folder / "crank.toml").read_text()
    visit(page, "Loads")
    for key, value in (ENGINE | {"alternating_torque": 2000}).items():
        field(page, f"engine.{key}").fill(str(value))
    field(page, "engine.kind").select_option("trunk-piston")
    field(page, "strength.tensile").fill("850")
    field(page, "strength.manufacture").select_option("drop-forged")
    choose_file(page, "engine.pressure_curve", CURVE)
    page.wait_for_selector(".cells .taken")
    assert page.locator("#strength > summary .tag").is_visible()
    press(page, "Run in full")
    with page.expect_download() as download:
        page.get_by_role("link", name="Download the PDF").click()
    pdf = "".join(each.extract_text() for each in PdfReader(download.value.path()).pages[:4])

    command = [sys.executable, "-m", "fescf", "assess", "crank.toml", "--loads", "loads.toml"]
    options = ["--out", str(tmp_path), "--no-report"]
    subprocess.run([*command, *options], cwd=served.folder, capture_output=True, check=True)
    result = fescf.load_result(tmp_path)
    assert result.input.dimensions.W == 36.5
    for factor in result.scf.present().values():
        assert f"{factor.fe:.3f} ±" in page.inner_text("#factors")
    Q = f"{int(1000 * min(place.Q for place in result.assessment.worst_places)) / 1000:.3f}"
    assert Q in page.inner_text("#verdict") and Q in pdf
    assert (page.inner_text(".stamp") == "PASSED") == result.is_complete_pass
    assert "results/crank/submission.pdf" in archived(served)

    # A changed table outdates all of it, also on the page that is open.
    link = page.get_by_role("link", name="Download the PDF").get_attribute("href")
    (served.folder / CURVE.name).write_text(CURVE.read_text().replace("2.20", "2.21"))
    page.get_by_text("OUTDATED", exact=True).wait_for()
    assert "PASSED" not in page.inner_text("main")
    assert request(served, link)[0] == 409
    assert sorted(archived(served)) == ["crank.toml", CURVE.name, "loads.toml"]
    assert b"PASSED" not in request(served, "compare")[1] + request(served, "files")[1]
    page.goto("about:blank")


def archived(served):
    return zipfile.ZipFile(io.BytesIO(request(served, "project.zip")[1])).namelist()


def test_a_wrong_value_is_explained_beside_its_field_and_survives_a_reload(opened, throw):
    field(opened, "throw.B").fill("1,250")
    settle(opened)
    opened.reload()
    assert "write 1250 or 1.25" in opened.inner_text('[data-key="throw.B"] .mistake')
    assert field(opened, "throw.B").input_value() == "1,250"
    assert not opened.locator("#estimates").count()
    field(opened, "throw.B").fill("")
    field(opened, "throw.B").fill("290,5")
    settle(opened)
    assert fescf.load(throw).dimensions.B == 290.5
    assert "# web width at the reference section" in throw.read_text()


def test_a_click_settles_a_doubtful_table(opened, served, tmp_path):
    rows = [line.split(",") for line in CURVE.read_text().splitlines()[1:]]
    lines = [f"{angle},{bar},{1.2 * float(bar):.2f}" for angle, bar in rows]
    header = "angle [deg],pressure A [bar],pressure B [bar]"
    (table := tmp_path / "two.csv").write_text("\n".join([header, *lines]))
    visit(opened, "Loads")
    field(opened, "engine.strokes").fill("4")
    choose_file(opened, "engine.pressure_curve", table)
    opened.locator(".doubt button", has_text="pressure B").click()
    opened.get_by_text("The peak is 204 bar").wait_for()
    needs = opened.get_by_text("The assessment still needs").bounding_box()
    assert needs["y"] + needs["height"] < opened.viewport_size["height"]
    loads = tomllib.loads((served.folder / "loads.toml").read_text())
    assert loads["engine"]["pressure_column"] == 3


def test_a_loads_file_keeps_the_table_that_came_with_it(opened, served, tmp_path):
    (served.folder / "Zyl 1.csv").write_text(CURVE.read_text())
    (served.folder / "Zyl-1.csv").write_text(CURVE.read_text())
    (table := tmp_path / "Zyl 1.csv").write_text(CURVE.read_text().replace("2.20", "2.21"))
    loads = tmp_path / "a.toml"
    loads.write_text("# it's new\n[engine]\npressure_curve = 'tables\\ZYL 1.csv'\n")
    for _ in range(2):
        visit(opened, "Files")
        with opened.expect_file_chooser() as chooser:
            press(opened, "Add files to the project")
        chooser.value.set_files([loads, table])
        name = field(opened, "engine.pressure_curve").input_value()
        assert (served.folder / name).read_text() == table.read_text()
    assert len(list(served.folder.glob("*.*"))) == 5  # the second upload made no copies
    assert opened.locator("#notice").is_hidden()
    alone = request(served, "upload?name=b.toml", '[engine]\npressure_curve = "Zyl-1.csv"')[1]
    assert b"uses Zyl-1.csv, which did not come with it" in alone


def test_text_that_is_typed_under_files_is_saved_on_leaving(opened, throw):
    visit(opened, "Files")
    field(opened, "throw-text").fill(throw.read_text().replace("W = 70", "W = 71"))
    visit(opened, "Geometry")
    assert field(opened, "throw.W").input_value() == "71"


def test_a_cancelled_run_leaves_no_result_and_the_next_one_works(opened, served):
    press(opened, "Run in full")
    opened.locator("#step", has_text="Meshing").wait_for()
    press(opened, "Cancel")
    assert "Cancelled" in opened.inner_text("#failure")
    press(opened, "Run draft")
    assert opened.inner_text(".stamp") == "DRAFT"
    assert not (served.folder / "results" / "example" / "result.json").exists()


def test_users_text_stays_text(opened, served):
    markup = '"><img src=x id=planted>'
    for key in ("name", "throw.W"):
        field(opened, key).fill(markup)
    settle(opened)
    assert not opened.locator("#planted").count()
    for name in ("Files", "Geometry"):
        visit(opened, name)
        assert not opened.locator("#planted").count()
    assert field(opened, "name").input_value() == markup
    assert b"<img src=x" not in request(served, "results")[1] + request(served, "compare")[1]


def test_a_file_that_was_changed_outside_is_not_overwritten(served, throw):
    version = json.loads(request(served, "state")[1])["version"]
    throw.write_text(text := throw.read_text().replace("W = 70", "W = 71"))
    entry = json.dumps({"key": "throw.W", "text": "72", "version": version})
    status, answer = request(served, "do/edit", entry)
    assert (status, throw.read_text()) == (400, text)
    assert b"changed outside" in answer


@pytest.mark.parametrize(
    "path, body",
    [
        *((path, None) for path in ("geometry", "state", "static/app.js", "project.zip")),
        ("file/example.toml/loads.toml/draft/result.json", None),
        ("upload?name=a.csv", "1"),
        ("do/cancel", "{}"),
    ],
)
def test_each_address_needs_the_token_and_our_host_and_origin(served, throw, path, body):
    assert request(served, path, body)[0] != 403
    assert request(served, path, body, token="wrong")[0] == 403
    assert request(served, path, body, Host=f"other.invalid:{served.port}")[0] == 403
    for origin in ("http://other.invalid", "null", "http://127.0.0.1"):
        assert request(served, path, body, Origin=origin)[0] == 403


def test_it_listens_on_the_loopback_address_only(served):
    sockets = (each for child in psutil.Process().children() for each in child.net_connections())
    listening = [s for s in sockets if s.status == "LISTEN" and s.laddr.port == served.port]
    assert [(s.family, s.laddr.ip) for s in listening] == [(socket.AF_INET, "127.0.0.1")]


def test_an_upload_stays_in_the_folder_and_within_its_limit(served, throw):
    text = throw.read_text()
    for name in ("../example.toml", "..\\example.toml", str(served.folder.parent / "example.toml")):
        assert request(served, f"upload?name={quote(name)}", "# other")[0] == 200
    assert list(served.folder.parent.iterdir()) == [served.folder]
    assert throw.read_text() == text
    assert b"limit of 1 MB" in request(served, "upload?name=big.toml", "#" * 1_000_001)[1]
    assert request(served, "upload?name=page.html", "x")[0] == 400


@pytest.mark.parametrize("by", ["key", "link", "table of masses"])
def test_no_file_outside_the_folder_is_read(served, throw, tmp_path, by):
    (outside := tmp_path / "private.toml").write_text("private words,1\n2,3\n")
    name = outside.as_posix() if by == "key" else "masses.csv"
    if by == "link":
        (served.folder / name).symlink_to(outside)
    elif by == "table of masses":
        (served.folder / name).write_text(f"name,inertia [kg m2],cK\na,1,{outside}\nb,2,1\n")
    (served.folder / "loads.toml").write_text(f'[shaft_line]\nmasses = "{name}"\n')
    for path, body in ("feedback/loads", None), ("do/run", '{"task": "full"}'):
        answer = request(served, path, body)[1]
        assert b"lies outside" in answer and b"private words" not in answer
    assert not any("private" in name for name in archived(served))


def test_no_result_is_written_or_sent_through_a_link(served, throw, tmp_path):
    (served.folder / "results").mkdir(exist_ok=True)
    fescf.init(served.folder / "linked.toml")
    (served.folder / "results" / "linked.draft").symlink_to(tmp_path)
    assert request(served, "do/run?throw=linked.toml", '{"task": "draft"}')[0] == 400
    assert request(served, "file/linked.toml/loads.toml/draft/result.json")[0] in (400, 409)
    assert request(served, "static/../project.py")[0] == 404
    assert not list(tmp_path.iterdir())


def test_values_that_move_up_in_a_list_make_the_page_reload(served, throw):
    throw.write_text(throw.read_text() + "[[drilling]]\ndiameter = 5\n[[drilling]]\ndiameter = 6\n")
    for reloads in (True, False):
        version = json.loads(request(served, "state")[1])["version"]
        entry = json.dumps({"key": "drilling.1.diameter", "text": "", "version": version})
        assert bool(json.loads(request(served, "do/edit", entry)[1])["go"]) == reloads
