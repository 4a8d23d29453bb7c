"""Lists, forms and deletion for any declared entity: see `pages.entity_urls`."""
