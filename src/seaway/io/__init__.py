"""Files, tables and times: how users' text is read, and how outputs are written."""
