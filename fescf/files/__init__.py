"""Export of the solved throw for other programs: VTU, a CalculiX deck, and a gmsh mesh."""
