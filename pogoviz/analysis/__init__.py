"""Errors, convergence studies, sensitivity and the paper's cases."""
