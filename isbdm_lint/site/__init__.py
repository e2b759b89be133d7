"""The Site: its pages, routes and concepts, and the ledger of what has been read of them."""
