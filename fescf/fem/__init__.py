"""Linear elasticity on 10-node tetrahedra, for any body: assembly, solver and stresses."""
