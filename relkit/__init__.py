"""Calculations for a course in system reliability."""
