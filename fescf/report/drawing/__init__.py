"""The dimensioned drawing of a throw, as a matplotlib figure."""
