"""How pages refer to each other: links, elements' entries, the hierarchy, and excerpts."""
