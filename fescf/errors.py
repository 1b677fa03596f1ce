"""The two ways in which fescf declines to give a result."""


class InputError(ValueError):
    """The input is wrong. The message names the field, its value and the mend."""


class ComputeError(RuntimeError):
    """The input is sound, but no trustworthy result could be computed."""
