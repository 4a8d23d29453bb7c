"""The compiled search. Every function takes the one `State` block."""
