"""The user's statement that an unusual value is right."""

from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import BeforeValidator, Field, StrictStr, StringConstraints

from fescf.inputs.model import Number, Schema


class Confirmation(Schema):
    """One `[[confirmed]]` table. The checklist gives the doubt's name and its value."""

    doubt: Annotated[str, StringConstraints(strip_whitespace=True, max_length=100)]
    # The value ties the statement to what the user saw, so that it cannot excuse a later slip.
    value: Annotated[StrictStr | Number, Field(union_mode="left_to_right")]
    reason: Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=500)]


def _as_list(value: Any) -> Any:
    return [value] if isinstance(value, Mapping) else value


# A single one may also be written as [confirmed].
Confirmations = Annotated[tuple[Confirmation, ...], BeforeValidator(_as_list)]
