"""Calendar feeds, and the secret links to them."""
