"""A source of files and a plain request in, findings out."""
