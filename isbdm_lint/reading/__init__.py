"""Text to Page: front matter, MDX and JavaScript literals, every fact with its source span."""
