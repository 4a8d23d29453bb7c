"""Creating a term, changing its settings, and rolling it forward."""
