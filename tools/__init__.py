"""Commands for developers. Run each as `python -m tools.NAME` from the top of the repository."""
