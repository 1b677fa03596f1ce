"""The readers of users' files: TOML, tables and workbooks."""
