"""Workbooks and CSV in; workbooks, CSV and JSON out."""
