"""Diagrams and the calculation note."""
