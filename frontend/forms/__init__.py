"""The pages' forms, by area."""
