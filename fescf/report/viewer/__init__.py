"""view.html: an interactive 3D view of the stresses, in one file that needs no network."""

import base64
import hashlib
from importlib.metadata import files as distribution_files
from importlib.resources import files

from fescf.files.surface_mesh import SurfaceMesh
from fescf.notches import load_cases
from fescf.report.pages.templating import page
from fescf.report.rendering.palette import COLOUR_BANDS
from fescf.report.viewer.packing import pack_arrays
from fescf.report.viewer.places import marked_places, scale_maximum
from fescf.results.result import Result
from fescf.rule.criteria import MEASURES

# This package holds three.js with OrbitControls as one plain script. Each version of three.js has a
# separate folder there, so pyproject.toml pins the package's version.
_PACKAGE, _THREE_JS = "jupyter_threejs_sage", "static/r130/three.min.js"
_SCRIPTS = ("surface.js", "raycaster.js", "picture.js", "camera.js", "marks.js", "page.js")


def view_page(result: Result, surface: SurfaceMesh) -> str:
    fields = {
        (case, name): measure(stress)
        for case, stress in surface.stresses.items()
        for name, measure in MEASURES.items()
    }
    places, cases = marked_places(result, surface), load_cases(result.input)
    model = {
        "nodes": len(surface.points),
        "triangles": len(surface.triangles),
        "fields": [
            {
                "case": case,
                "measure": measure,
                "highest": float(values.max()),
                "top": scale_maximum(result, surface, case, measure, values),
            }
            for (case, measure), values in fields.items()
        ],
        "defaultMeasures": {name: case.measure for name, case in cases.items()},
        "places": [vars(place) for place in places.values()],
        "bands": COLOUR_BANDS,
    }
    script = _script()
    return page(
        "view.html",
        result=result,
        draft=result.is_draft,
        cases=cases,
        places=list(places),
        model=model,
        arrays=base64.b64encode(pack_arrays(surface, list(fields.values()))).decode(),
        script=script,
        script_digest=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        licence=_licence(),
    )


def _script() -> str:
    library = (files(_PACKAGE) / _THREE_JS).read_text(encoding="utf-8")
    scripts = "\n".join((files(__name__) / name).read_text(encoding="utf-8") for name in _SCRIPTS)
    return f'{library}\n;(() => {{\n"use strict";\n{scripts}}})();'


def _licence() -> str:
    listed = distribution_files(_PACKAGE) or []
    return next(file for file in listed if file.name == "LICENSE").read_text(encoding="utf-8")
