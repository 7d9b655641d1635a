"""Drives a system that keeps a book through trades, exercise and expiry, and judges its positions and premium."""
