"""Load the layers of GIS files, and see whose conventions they follow."""

from collections.abc import Sequence
from pathlib import Path

from buildings.floorplan import FloorPlan, FloorPlanError
from buildings.importers import plane
from buildings.importers.features import Layer
from buildings.importers.formats.building_file import is_building_file, read_building_file
from buildings.importers.formats.geojson import as_layer, load_json
from buildings.importers.formats.gis.arcgis import is_arcgis_indoors, read_arcgis_indoors
from buildings.importers.formats.gis.attributes import read_attributes
from buildings.importers.formats.gis.cad import rooms_between_walls
from buildings.importers.formats.gis.gdal import read_geopackage, read_shapefile
from buildings.importers.formats.gis.georeference import in_metres
from buildings.importers.formats.imdf import is_imdf, read_imdf
from buildings.importers.formats.osm.elements import overpass_features
from buildings.importers.formats.osm.indoor import read_indoor
from buildings.importers.formats.osm.tags import has_indoor_tags
from buildings.importers.sources import Format, Source
from buildings.importers.survey import Survey
from buildings.wording import listing
from translation import gettext as _


def read_gis(sources: Sequence[Source], scratch: Path, survey: Survey) -> FloorPlan:
    layers: list[Layer] = []
    for done, source in enumerate(sources):
        survey.progress(
            _("Reading %(source)s") % {"source": source.name}, 0.1 + 0.6 * done / len(sources)
        )
        if source.format is Format.SHAPEFILE:
            layers.append(read_shapefile(source, sources, scratch, survey))
        elif source.format is Format.GEOPACKAGE:
            layers += read_geopackage(source, scratch, survey)
        elif source.format is Format.JSON:
            document = load_json(source, survey)
            if features := overpass_features(document, source.name, survey):
                layers.append(Layer(name=source.stem, file=source.name, features=features))
            elif layer := as_layer(document, source, survey):
                layers.append(layer)
    if not layers:
        names = listing(source.name for source in sources if source.format)
        raise FloorPlanError(
            _("There are no GeoJSON features or GIS layers in %(names)s.") % {"names": names}
        )
    survey.progress(_("Placing the rooms"), 0.7)
    if is_imdf(layers):
        survey.choices.format = "IMDF"
        return plane.from_degrees(read_imdf(layers, survey), survey.options.anchor)
    options = survey.options
    names_fields = options.floor_field or options.room_field or options.kind_field
    if not names_fields and all(map(is_building_file, layers)):
        survey.choices.format = "Building file"
        return in_metres(layers, lambda placed: read_building_file(placed, survey), survey)
    if any(map(has_indoor_tags, layers)):
        survey.choices.format += " with OpenStreetMap tags"
        return in_metres(
            layers,
            lambda placed: read_indoor([f for layer in placed for f in layer.features], survey),
            survey,
        )
    if chosen := survey.choose_layers([layer.name for layer in layers]):
        layers = [layer for layer in layers if layer.name in chosen]
    read = read_attributes
    if is_arcgis_indoors(layers):
        survey.choices.format, read = "ArcGIS Indoors", read_arcgis_indoors
    plan = in_metres(layers, lambda placed: read(placed, survey), survey)
    return rooms_between_walls(plan, survey)
