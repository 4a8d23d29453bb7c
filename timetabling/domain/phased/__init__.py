"""Planning a double-subject programme in three phases, as a guided flow on a term."""
