"""Candidate places for every kind of annotation."""
