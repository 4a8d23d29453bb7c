"""A faster engine for problems whose classes each take one period of a regular week."""
