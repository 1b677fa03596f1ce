"""The arithmetic of IACS UR M53. Nothing here knows of meshes."""
