"""The load cases. Each has its loads and supports, and is solved if a factor needs it."""
