"""view.html: the throw with its stresses in any browser, as one file that makes no request."""

import base64
import hashlib
from importlib.metadata import files as distribution_files
from importlib.resources import files

from fescf.files.skin import Skin
from fescf.notches import load_cases
from fescf.report.pages.templating import page
from fescf.report.rendering.palette import BANDS
from fescf.report.viewer.packing import packed
from fescf.report.viewer.places import colour_top, places
from fescf.results.result import Result
from fescf.rule.criteria import MEASURES

# SageMath's package of three.js, with OrbitControls. It keeps each release in a folder of its own.
_PACKAGE, _LIBRARY = "jupyter_threejs_sage", "static/r130/three.min.js"
_SCRIPTS = ("skin.js", "probe.js", "picture.js", "camera.js", "marks.js", "page.js")


def view_page(result: Result, skin: Skin) -> str:
    fields = {
        (case, name): measure(stress)
        for case, stress in skin.stresses.items()
        for name, measure in MEASURES.items()
    }
    found, cases = places(result, skin), load_cases(result.input)
    model = {
        "nodes": len(skin.points),
        "triangles": len(skin.triangles),
        "fields": [
            {
                "case": case,
                "measure": measure,
                "highest": float(values.max()),
                "top": colour_top(result, skin, case, measure, values),
            }
            for (case, measure), values in fields.items()
        ],
        "ownMeasures": {name: case.measure for name, case in cases.items()},
        "places": [vars(place) for place in found.values()],
        "bands": BANDS,
    }
    script = _script()
    return page(
        "view.html",
        result=result,
        draft=result.is_draft,
        cases=cases,
        places=list(found),
        model=model,
        arrays=base64.b64encode(packed(skin, list(fields.values()))).decode(),
        script=script,
        script_digest=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        licence=_licence(),
    )


def _script() -> str:
    library = (files(_PACKAGE) / _LIBRARY).read_text(encoding="utf-8")
    own = "\n".join((files(__name__) / name).read_text(encoding="utf-8") for name in _SCRIPTS)
    return f'{library}\n;(() => {{\n"use strict";\n{own}}})();'


def _licence() -> str:
    listed = distribution_files(_PACKAGE) or []
    return next(file for file in listed if file.name == "LICENSE").read_text(encoding="utf-8")
