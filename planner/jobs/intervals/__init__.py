"""What the jobs that take a table of intervals share."""
