"""The command line: arguments, streams, progress and the exit status."""
