"""Publishing, releases and the links to feeds."""
