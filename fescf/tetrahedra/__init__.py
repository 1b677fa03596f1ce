"""Meshes of 10-node tetrahedra as plain arrays, and their geometry.

A cell is one tetrahedron, and a facet is a face of a cell that lies on the solid's surface. This
package uses neither gmsh nor any mechanics.
"""
