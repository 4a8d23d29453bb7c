"""The two-stage model of a grid: the periods first, then the rooms (Lach and Lübbecke)."""
