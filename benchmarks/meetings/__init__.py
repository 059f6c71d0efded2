"""Whether overlap predicts meetings."""
