"""`planner serve`: the page and the HTTP API.

The server's own process loads neither pandas nor numba. All that needs them is in `work/`, which runs in the
pool's processes.
"""
