"""The slips that a page shows by itself. They are found as it is read, and `checks/proofreading.py` words them."""
