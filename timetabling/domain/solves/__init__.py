"""The parts of a running solve: what it saves as it goes, and how its workers cooperate."""
