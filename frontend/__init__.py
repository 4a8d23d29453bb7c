"""The pages: views, forms, templates, styles and scripts."""
