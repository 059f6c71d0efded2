"""The presentation of SVG elements: style sheets, colours, lengths and transforms."""

import re
from collections.abc import Iterator, Mapping
from functools import lru_cache
from math import cos, radians, sin, tan
from typing import Any

import cssselect2
import tinycss2
from tinycss2.color3 import parse_color

from buildings.importers.formats.graphics.canvas import Matrix

Style = Mapping[str, str]

_INHERITED = {
    *("color", "fill", "fill-opacity", "fill-rule", "visibility", "font-size", "text-anchor"),
    *("stroke", "stroke-opacity", "stroke-width", "stroke-dasharray", "dominant-baseline"),
}
_OWN = {"display", "opacity", "clip-path", "transform"}
_NUMBER = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d{1,2})?")
#: CSS pixels to each unit.
_PIXELS = {"pt": 4 / 3, "pc": 16, "in": 96, "mm": 96 / 25.4, "cm": 96 / 2.54, "em": 16}
#: For a gradient or a pattern.
_MIXED = "#808080"


class Styles:
    """The style sheets inside one file. An `@import` is not followed."""

    def __init__(self, root: cssselect2.ElementWrapper) -> None:
        self._matcher = cssselect2.Matcher()
        for element in root.etree_element.iterfind(".//{*}style"):
            for rule in tinycss2.parse_stylesheet(element.text or ""):
                if rule.type != "qualified-rule":
                    continue
                try:
                    selectors = cssselect2.compile_selector_list(rule.prelude)
                except cssselect2.SelectorError:
                    continue
                for selector in selectors:
                    self._matcher.add_selector(selector, dict(_declarations(rule.content)))

    def of(self, element: cssselect2.ElementWrapper, parent: Style) -> Style:
        attributes = element.etree_element.attrib
        own = {name: attributes[name].strip() for name in attributes.keys() & (_INHERITED | _OWN)}
        for *_, pseudo, declarations in self._matcher.match(element):
            own |= {} if pseudo else declarations
        own |= _inline(attributes.get("style", ""))
        inherited = {name: parent[name] for name in parent.keys() & _INHERITED}
        return inherited | {name: value for name, value in own.items() if value != "inherit"}


def colour(style: Style, of: str) -> tuple[str, bool]:
    """The colour of the "fill" or "stroke", or "" for none, and whether it is opaque."""
    value = style.get(of, "black" if of == "fill" else "none")
    if value.lower() == "currentcolor":
        value = style.get("color", "black")
    code, alpha = _parsed_colour(value)
    alpha *= length(style.get(f"{of}-opacity"), 1, whole=1)
    alpha *= length(style.get("opacity"), 1, whole=1)
    return code if alpha > 0 else "", alpha >= 1


def numbers(text: str | None) -> list[float]:
    return [float(each) for each in _NUMBER.findall(text or "")]


def length(text: str | None, default: float = 0.0, *, whole: float = 0.0) -> float:
    """The first length in `text`, in user units. A percentage is of `whole`."""
    if not text or not (found := _NUMBER.search(text)):
        return default
    unit = text[found.end() :][:2]
    return float(found[0]) * (whole / 100 if unit[:1] == "%" else _PIXELS.get(unit, 1))


def transform(text: str) -> Matrix:
    matrix = Matrix()
    for name, arguments in re.findall(r"([a-zA-Z]{1,10})\s*\(([^()]*)\)", text):
        matrix = _step(name, numbers(arguments)).then(matrix)
    return matrix


def _step(name: str, values: list[float]) -> Matrix:
    match name, values:
        case "matrix", [a, b, c, d, e, f]:
            return Matrix(a, b, c, d, e, f)
        case "translate", [x, *y]:
            return Matrix(e=x, f=y[0] if y else 0)
        case "scale", [x, *y]:
            return Matrix(a=x, d=y[0] if y else x)
        case "rotate", [degrees]:
            c, s = cos(radians(degrees)), sin(radians(degrees))
            return Matrix(c, s, -s, c)
        case "rotate", [degrees, x, y]:
            return Matrix(e=-x, f=-y).then(_step(name, [degrees])).then(Matrix(e=x, f=y))
        case "skewX", [degrees]:
            return Matrix(c=tan(radians(degrees)))
        case "skewY", [degrees]:
            return Matrix(b=tan(radians(degrees)))
    return Matrix()


@lru_cache(maxsize=1024)
def _parsed_colour(value: str) -> tuple[str, float]:
    if value == "none":
        return "", 0.0
    if (rgba := parse_color(value)) is None or isinstance(rgba, str):
        return _MIXED, 0.5
    return "#" + "".join(f"{round(255 * min(max(v, 0), 1)):02x}" for v in rgba[:3]), rgba[3]


@lru_cache(maxsize=1024)
def _inline(style: str) -> Style:
    return dict(_declarations(style))


def _declarations(content: Any) -> Iterator[tuple[str, str]]:
    for each in tinycss2.parse_blocks_contents(content):
        if each.type == "declaration":
            yield each.lower_name, tinycss2.serialize(each.value).strip()
