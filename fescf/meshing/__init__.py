"""The solid and its layered mesh. The only package that knows gmsh.

Its work runs in a child process; `fescf.meshing.client` starts it.
"""
