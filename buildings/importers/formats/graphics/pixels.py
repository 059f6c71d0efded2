"""Open a PNG or JPEG picture."""

import io

from PIL import Image, ImageOps

from buildings.floorplan import FloorPlanError
from buildings.importers import limits
from translation import gettext as _

#: Pixels along the longer side that are kept. Enough to tell the two faces of a wall apart.
LONGEST_SIDE = 4000


def open_picture(content: bytes, name: str) -> Image.Image:
    """The picture the right way up, as RGB or RGBA. Raises `FloorPlanError`."""
    try:
        image: Image.Image = Image.open(io.BytesIO(content), formats=["PNG", "JPEG"])
        if image.width * image.height > limits.MOST_PIXELS:
            raise Image.DecompressionBombError
        image = ImageOps.exif_transpose(image)
        if image.mode == "I;16":
            # Converting would clip a 16-bit scan's greys to white, not scale them.
            image = image.point(lambda grey: grey / 256)
        return image.convert("RGBA" if image.has_transparency_data else "RGB")
    except Image.DecompressionBombError as error:
        raise limits.too_many_pixels(name) from error
    except (OSError, SyntaxError, ValueError) as error:
        raise FloorPlanError(
            _("%(name)s is damaged. Save or copy it again.") % {"name": name}
        ) from error
