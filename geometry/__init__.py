"""Standard tables, the shaft model, the design rules, and the solid with its sections."""
