"""Many shafts in one run: job files, or a table with a variant in each row."""
