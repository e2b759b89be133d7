"""Where an address, an id or an import leads, or why that cannot be known."""
