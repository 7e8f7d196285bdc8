"""Where weather comes from: a user's files, the synthetic ocean, or a download service."""
