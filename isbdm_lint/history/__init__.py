"""What each page has been, according to git."""
