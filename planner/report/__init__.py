"""What a result table adds up to, for the terminal and for workbooks alike."""
