"""The dimensioned drawing of a throw."""
