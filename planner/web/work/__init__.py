"""What runs in the pool's processes. `tasks` has the functions that the server can ask for."""
