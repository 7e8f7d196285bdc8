"""The one way from a job to its result, for the workflow, the command and the Python API."""
