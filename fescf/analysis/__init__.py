"""From a throw to its result: load cases, peaks, criteria and the refine loop."""
