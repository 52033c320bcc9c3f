"""Whole tables: intervals, shifts and call logs."""
