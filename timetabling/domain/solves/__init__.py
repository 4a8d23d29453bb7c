"""A solve: how it starts, what it saves as it goes, and how its workers cooperate."""
