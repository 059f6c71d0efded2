"""GeoJSON, GeoPackage and Shapefile layers, whatever their attributes are called."""
