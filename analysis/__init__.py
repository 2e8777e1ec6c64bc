"""Loads, reactions and the checks of a shaft."""
