"""Spreadsheets of elements and concepts: reading them, comparing them with the graph, and writing one."""
