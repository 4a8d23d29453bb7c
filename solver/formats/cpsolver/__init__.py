"""The XML that UniTime exports for its solver, CPSolver."""
