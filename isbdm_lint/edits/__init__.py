"""A new text for one place in a file: escaped for where it lands, and spliced into the bytes."""
