"""Section 5 of the paper: its instances, built from data, and its tables, beside ours."""
