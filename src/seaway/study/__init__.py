"""A study: its config, the plan of its jobs, and what the workflow's scripts share."""
