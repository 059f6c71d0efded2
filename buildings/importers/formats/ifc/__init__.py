"""Building models in IFC2X3 and IFC4: spaces, storeys, doors, stairs and lifts."""
