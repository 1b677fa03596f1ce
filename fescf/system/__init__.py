"""The operating system: child processes, resource limits, locks and safe writing."""
