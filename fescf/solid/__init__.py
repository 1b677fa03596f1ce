"""The throw as a solid in gmsh's OpenCASCADE kernel. `client` runs it in a child process."""
