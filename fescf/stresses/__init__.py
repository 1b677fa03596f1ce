"""Solving the load cases on a mesh, and evaluating the stresses in and outside the notches."""
