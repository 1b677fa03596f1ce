"""Shaded 3D pictures of the surface stress, as JPEG images."""
