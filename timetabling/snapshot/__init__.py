"""A term's rows as plain records, and the `Problem` that they mean. Nothing here needs Django."""
