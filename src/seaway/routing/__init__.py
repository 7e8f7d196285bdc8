"""The referee, the voyage that a method receives, and route files."""
