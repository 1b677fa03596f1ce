"""How long a user of `fescf app` waits, in a real browser. It needs Chromium on the path."""

import shutil
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

from playwright.sync_api import Page, sync_playwright

from validation.benchmark.commands import PLAIN, Row
from validation.tables import WORK

FOLDER = WORK / "benchmark" / "app"
_WARM_UP = 15  # seconds, in which a user would still be reading the drawing
_LONGEST_DRAFT = 3  # seconds
_FLAGS = ["--disable-gpu", "--disable-software-rasterizer", "--disable-background-networking"]
# Playwright's own waiting checks only every 100 ms or more, so the page takes the time itself.
_TYPE = """async (text) => {
  const field = document.getElementById("throw.B"), start = performance.now();
  field.value = text;
  field.dispatchEvent(new Event("input", { bubbles: true }));
  do await new Promise(requestAnimationFrame); while (document.querySelector("#panel.waiting"));
  return (performance.now() - start) / 1000;
}"""
_CLICK = '() => { document.querySelector("[value=draft]").click(); return Date.now(); }'


def waits() -> list[Row]:
    """Return the waits for the drawing after an entry, and for the draft of a plain throw."""
    with _opened() as page:
        typing = [page.evaluate(_TYPE, str(width)) for width in range(300, 321)]
        drafts = [_draft(page, width) for width in range(330, 337)]
    return [_row("entry to drawing and factors", typing), _row("click to draft", drafts)]


@contextmanager
def _opened() -> Iterator[Page]:
    shutil.rmtree(FOLDER, ignore_errors=True)
    FOLDER.mkdir(parents=True)
    shutil.copy(PLAIN, FOLDER)
    command = [sys.executable, "-m", "fescf", "app", str(FOLDER), "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            with sync_playwright() as driver:
                browser = driver.chromium.launch(
                    executable_path=shutil.which("chromium"), args=_FLAGS
                )
                page = browser.new_page()
                page.goto(server.stdout.readline().split()[-1])
                time.sleep(_WARM_UP)
                yield page
        finally:
            server.terminate()


def _draft(page: Page, width: int) -> float:
    """Return the seconds from the click until the factors of a new throw are shown."""
    page.get_by_role("link", name="Geometry").click()
    page.wait_for_selector("#estimates")
    page.evaluate(_TYPE, str(width))
    start = page.evaluate(_CLICK) / 1000
    time.sleep(_LONGEST_DRAFT)  # Playwright's own checks would take time from the two cores
    page.wait_for_selector("#factors")
    loaded = "performance.timeOrigin + performance.getEntriesByType('navigation')[0].domComplete"
    page.wait_for_load_state()
    return page.evaluate(loaded) / 1000 - start


def _row(label: str, seconds: list[float]) -> Row:
    median, longest = round(statistics.median(seconds), 3), round(max(seconds), 3)
    return {"wait": label, "times": len(seconds), "median_seconds": median, "longest": longest}
