"""Designs a shaft from an assignment, by the manual's 2.3, and finds the lightest one."""
