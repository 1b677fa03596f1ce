"""The studies behind each published figure. `python -m validation` reruns the stale ones."""
