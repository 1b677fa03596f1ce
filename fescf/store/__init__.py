"""Results on disk: the folder's files, and when a stored analysis can be reused."""
