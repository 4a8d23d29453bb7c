"""Fix-and-optimize, from chapter 6 of Lindahl's thesis."""
