"""One voyage in its weather, the referee that times a route, and route files."""
