"""What a route is to minimise: its time, or its fuel by a deadline."""
