"""Routing methods: each is a function from a voyage and its settings to a track."""
