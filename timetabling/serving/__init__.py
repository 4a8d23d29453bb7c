"""The web server: its processes, the pages that they share, and work that is kept out of them."""
