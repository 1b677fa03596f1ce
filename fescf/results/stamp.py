"""The stamp: a label that is written into every file of a result."""

from fescf.results.record import Record


class Stamp(Record):
    """Two hashes. Files with equal stamps show the same analysis."""

    identity: str  # of the input, the STEP file, the mesh recipe and the code that computes
    mesh: str  # of the final mesh's report, which --converge and --no-symmetry change

    def __str__(self) -> str:
        return f"{self.identity}.{self.mesh}"
