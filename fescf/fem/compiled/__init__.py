"""The compiled solver: the equations of `scikit_solver`, in loops that numba compiles."""
