"""Drafts: quick analyses on a mesh that is coarser than the rule allows."""

from fescf.inputs.throw import Throw


def as_draft(throw: Throw, draft: bool = True) -> Throw:
    """Return the throw with the draft mesh switched on or off."""
    return throw.model_copy(update={"mesh": throw.mesh.model_copy(update={"draft": draft})})
