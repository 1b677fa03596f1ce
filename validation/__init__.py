"""The studies behind each published figure. Run one with `python -m validation.<name>`."""
