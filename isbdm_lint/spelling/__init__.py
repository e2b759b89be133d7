"""Which words are misspelt, by a word list and by the site's own words."""
