"""The sentences and tables that describe a result, shared by every kind of output."""
