"""From any DataFrame to checked numbers: which column is what, its times and its values."""
