"""The working drawing: views, their annotations, the sheet, its self-check, and the file writers."""
