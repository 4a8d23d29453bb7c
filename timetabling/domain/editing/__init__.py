"""Finding, saving and deleting the rows of any declared entity, for pages and the API alike."""
