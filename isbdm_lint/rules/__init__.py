"""What a rule is and what it is handed. The rules themselves are in `checks/`."""
