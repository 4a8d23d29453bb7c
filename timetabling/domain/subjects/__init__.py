"""The data of double-subject programmes, which are planned in three phases."""
