"""Instant factors from a regression on finite-element results.

They are a design aid, and no verdict uses them.
"""
