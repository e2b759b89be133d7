"""Titles, their copies, and the evidence of which is older."""
