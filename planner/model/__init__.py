"""One interval's mathematics. Time is in mean handle times; nothing here knows of tables or files."""
