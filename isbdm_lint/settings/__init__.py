"""What the linter knows of a site before it reads a page."""
