"""The guided flow of planning in three phases."""
