"""A rate of first attempts that is known only roughly: its distribution, and the flows averaged over it."""
