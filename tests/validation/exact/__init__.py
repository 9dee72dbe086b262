"""Exact solutions that are too long for a formula in a case file."""
