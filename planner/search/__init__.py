"""Searches around the model: fewest operators, redirect share, primary demand."""
