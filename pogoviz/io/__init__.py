"""Tables of points, scene files, share links and exported results."""
