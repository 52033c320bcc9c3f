"""Caller behaviour and true demand, measured from a call log."""
