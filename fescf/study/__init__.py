"""Sweeps over many throws."""
