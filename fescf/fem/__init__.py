"""Linear elasticity on 10-node tetrahedra, for any body: assembly, solvers and stresses.

The method is stated with scikit-fem in `weak_form` and `scikit_solver`, so read those first.
The folder `compiled` solves the same equations faster, and `solvers` chooses between the two.
"""
