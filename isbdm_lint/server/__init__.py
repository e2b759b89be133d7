"""The language server: a second caller of the engine, beside the command line."""
