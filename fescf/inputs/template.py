"""The commented throw that `fescf init` writes."""

from collections.abc import Mapping

MEANINGS = {
    "D": "crankpin diameter",
    "DG": "journal diameter",
    "E": "distance between the two axes: half the stroke",
    "W": "web thickness, between the flat faces",
    "B": "web width at the reference section",
    "RH": "crankpin fillet radius",
    "RG": "journal fillet radius",
    "L1": "from the bearing centre to the middle of the web",
    "L3": "from bearing centre to bearing centre",
    "TH": "crankpin fillet's recess into the web",
    "TG": "journal fillet's recess into the web",
    "DBH": "axial bore in the crankpin",
    "DBG": "axial bore in the journal",
}
_EXAMPLE = {"D": 180, "DG": 200, "E": 150, "W": 70, "B": 280, "RH": 14, "RG": 14, "L1": 95, "L3": 400}
_OPTIONAL = """\
# L2 = 200      # where the rod acts; by default L3/2

[web]
outline = "rectangle"  # or "rounded", or "points"
# above_pin = 130      # from the crankpin's axis to the web's end
# below_journal = 140  # from the journal's axis to the web's other end

# [oil_bore]
# DO = 20          # diameter
# edge_radius = 5  # of the outlet's rounding
# psi = 90         # degrees; 90 lies in the crank plane

# [material]
# young = 205000  # MPa
# poisson = 0.3
"""


def dimension_lines(dimensions: Mapping[str, float]) -> str:
    lines = ((f"{key} = {value:.7g}", MEANINGS[key]) for key, value in dimensions.items())
    return "".join(f"{entry:15} # {meaning}\n" for entry, meaning in lines)


def example_throw() -> str:
    dimensions = dimension_lines(_EXAMPLE | dict.fromkeys(("TH", "TG", "DBH", "DBG"), 0))
    head = "# An invented crank throw in the symbols of IACS UR M53. Lengths are in mm.\n"
    return f'{head}name = "my-throw"\n\n[throw]\n{dimensions}{_OPTIONAL}'
