"""Targets, power cells, integrals over them, and the closed-form potential."""
