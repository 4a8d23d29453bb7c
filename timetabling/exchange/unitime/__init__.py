"""UniTime's data exchange XML, in and out."""
