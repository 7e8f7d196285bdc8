"""The config of a study. config/README.md describes each key."""
