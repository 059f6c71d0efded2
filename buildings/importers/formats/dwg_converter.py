"""The child process that converts one DWG file to DXF: `SOURCE TARGET SECONDS BYTES`.

It prints how many entities the DXF lacks, and the code of the drawing's unit.
"""

import resource
import signal
import sys


def convert(source: str, target: str) -> tuple[int, int]:
    import ezdwg.convert

    # Two guesses of the converter spoil real drawings, and it has no option against either. It
    # drops most of model space, which `modelspace()` has found already, without counting that.
    # And it bends straight polylines that name a type of curve but are not marked as fitted.
    vars(ezdwg.convert).update(
        _resolve_modelspace_entity_handles=lambda *args, **kwargs: None,
        _should_write_polyline_2d_as_spline=lambda dxf: bool(dxf.get("spline_fit")),
    )
    drawing = ezdwg.read(source)
    drawn = sum(entity.dxftype != "ATTRIB" for entity in drawing.modelspace().query())
    result = ezdwg.to_dxf(drawing.modelspace(), target, explode_dimensions=False)
    return max(drawn - result.written_entities, result.skipped_entities), drawing.insunits or 0


if __name__ == "__main__":
    source, target, seconds, memory = sys.argv[1:]
    # Ends a converter whose parent was killed before it could.
    signal.alarm(int(seconds) + 5)
    if sys.platform == "linux":
        resource.setrlimit(resource.RLIMIT_DATA, (int(memory), int(memory)))
    print(*convert(source, target))
