"""Where and when a ship may sail. Each constraint has a module, and a line in `registry.py`."""
