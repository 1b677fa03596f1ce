"""Where the solid comes from when it is not parametric."""

from fescf.inputs.model import Count, FilePath, Table


class Cad(Table):
    file: FilePath
    throw: Count | None = None
