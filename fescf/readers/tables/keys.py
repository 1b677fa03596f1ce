"""The user's keys for one table. Each doubt about a table has a key that settles it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from pydantic import BaseModel

from fescf.inputs.table_keys import KeyName


@dataclass(frozen=True)
class Keys:
    source: BaseModel
    spell: KeyName = str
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
        return value if isinstance(value, tuple) else (value,) if value else ()

    def name(self, key: str) -> str:
        """The key as the user writes it."""
        return self.spell(self.renamed.get(key, key))
