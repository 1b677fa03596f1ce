"""Rewords the advice in a message: the page has buttons and fields in place of options."""

import re

_RADII = "“RH for sharp corners” and “RG for sharp corners”"
_REPLACEMENTS = {
    r"Choose one with --throw N, or throw = N under \[cad\]": "Choose one by its number",
    r"--solids, or solids = \[\.\.\.\] under \[cad\]": "the field “Solids”",
    r"with --add-fillets R or --add-fillets RH,RG": f"in {_RADII}",
    r"--add-fillets R would add one": "To add one, measure it again with “RG for sharp corners”",
    r"because --add-fillets rounds only sharp corners": "because only sharp corners are rounded",
    r"choose it with `?(fescf init )?--journal( [\d.]+`)?": (
        "measure the model again under New throw, with “DG of a stepped journal”"
    ),
    r"--journal (?=[\d.]+:)": "DG = ",
    r"(fescf run )?--converge": "“Check convergence”",
    r"add \[engine\] or \[alternating\], or give --loads FILE\. .* such a file": (
        "fill in [engine] or [alternating]"
    ),
    r"(and )?delete cad\.guessed_bearings": r"\1set cad.guessed_bearings to no",
    r"add \[\[confirmed\]\] with doubt = .* and your reason": "confirm it with your reason",
}


def in_page_words(message: str) -> str:
    for pattern, replacement in _REPLACEMENTS.items():
        message = re.sub(pattern, replacement, message)
    return message
