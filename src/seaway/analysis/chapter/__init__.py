"""A module for each analysis in `catalogue.py`."""
