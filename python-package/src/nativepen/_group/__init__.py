"""Group penalties, with smoothing within groups."""
