"""Fatigue strengths from tests: the staircase method, and where a result may be used."""
