"""Turns text files and workbooks, however they were saved, into typed Parquet for SQL to read."""
