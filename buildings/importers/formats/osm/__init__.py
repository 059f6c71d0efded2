"""OpenStreetMap's Simple Indoor Tagging, from XML, PBF, Overpass JSON or GeoJSON."""
