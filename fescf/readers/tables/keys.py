"""The input keys with which a user says how one table is to be read."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from pydantic import BaseModel

from fescf.inputs.table_keys import KeyName


@dataclass(frozen=True)
class Keys:
    source: BaseModel  # the input table that holds the keys
    spell: KeyName = str  # gives a key's name for a message
    renamed: Mapping[str, str] = field(default_factory=dict)  # such as sheet to pressure_sheet

    def __getitem__(self, key: str) -> Any:
        """The key's value, or None if it is not given."""
        return getattr(self.source, self.renamed.get(key, key), None)

    def __contains__(self, key: str) -> bool:
        """Whether this kind of table has such a key."""
        return hasattr(self.source, self.renamed.get(key, key))

    def several(self, key: str) -> tuple[Any, ...]:
        """The values of a key that may hold one value or a list."""
        value = self[key]
        if isinstance(value, tuple):
            return value
        return (value,) if value else ()

    def name(self, key: str) -> str:
        """The key as the user writes it."""
        return self.spell(self.renamed.get(key, key))
