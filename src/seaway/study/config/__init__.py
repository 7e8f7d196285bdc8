"""The config of a study. docs/config.md describes each key."""
