"""Running a submission in a process of its own, which returns only plain data."""
