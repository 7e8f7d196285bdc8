"""What the workflow runs: the plan of a study and the body of its jobs."""
