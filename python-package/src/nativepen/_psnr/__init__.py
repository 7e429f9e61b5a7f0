"""Regression of sequentially nested binary outcomes."""
