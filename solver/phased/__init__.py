"""Three-phase planning of double-subject programmes, after Steiner, Pferschy and Schaerf."""
