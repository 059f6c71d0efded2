"""CAD drawings in DXF: room outlines, the labels inside them, and doors."""
