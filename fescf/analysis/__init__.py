"""From a throw to its result: the formulas, the adaptive refinement and the factors."""
