"""Pictures of the stresses on the solid."""
