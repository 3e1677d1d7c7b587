"""One small view of the store in each file."""
