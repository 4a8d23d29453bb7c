"""What every Numba kernel stands on: a cheap record type, compilation, bits and chance."""
