"""Reading users' files and writing ours. Every command goes through these modules."""
