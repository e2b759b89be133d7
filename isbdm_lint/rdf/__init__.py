"""The graph that front matter means, and the forms in which it is published."""
