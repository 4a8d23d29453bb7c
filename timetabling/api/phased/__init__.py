"""Three-phase planning."""
