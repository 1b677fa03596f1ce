"""The sentences and tables of a result, shared by every kind of output."""
