"""The schemas of the input: validated, frozen descriptions of a throw and its loads."""
