"""Sail a method on what was known at the time, through the true weather."""
