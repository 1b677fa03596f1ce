"""Linear elasticity on 10-node tetrahedra. Nothing here knows of cranks."""
