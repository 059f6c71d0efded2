"""Lists the public interface, one fact to a line, so that two releases can be compared."""

import dataclasses
import enum
import inspect
import re
from importlib import import_module
from pathlib import Path

from django.apps import apps
from django.core.management import get_commands, load_command_class
from django.urls import URLResolver, get_resolver
from drf_spectacular.generators import SchemaGenerator

APPS = {"api", "buildings", "jobs", "scheduling", "wideberth"}
PACKAGES = APPS | {"optimization", "spreadsheets"}
PLAIN = (bool, int, float, str, type(None))


def interface(root, python_names):
    """`python_names` are written `module:name`."""
    facts = [*commands(), *urls(), *api(), *settings(root), *models()]
    for name in python_names:
        facts += python(name)
    return sorted(set(facts))


def breaks(released, today):
    """The facts that are gone, and what is now required of something that was there."""
    gone = [f"gone: {fact}" for fact in released - today if " requires " not in fact]
    demands = [fact for fact in today - released if " requires " in fact]
    new = [f"new: {fact}" for fact in demands if fact.partition(" requires ")[0] in released]
    return sorted(gone + new)


def public_python_names(root):
    """What a package exports, and what the manual's examples import."""
    for package in PACKAGES:
        for path in Path(root, package).rglob("__init__.py"):
            if "__all__" in path.read_text():
                module = ".".join(path.parent.relative_to(root).parts)
                yield from (f"{module}:{name}" for name in import_module(module).__all__)
    for page in Path(root, "docs").glob("*.md"):
        text = page.read_text()
        for module, names in re.findall(r"from ([\w.]+) import (.+)", text):
            if module.partition(".")[0] in PACKAGES:
                yield from (f"{module}:{name}" for name in names.split(", "))
        for module, name in re.findall(r"`(\w+\.\w+)\.(\w+)[(`]", text):
            if module.partition(".")[0] in PACKAGES:
                yield f"{module}:{name}"


def commands():
    for name, app in get_commands().items():
        if app in APPS:
            actions = load_command_class(app, name).create_parser("", name)._actions
            yield f"command {name}"
            for action in actions:
                if action.required:
                    yield f"command {name} requires {action.dest}"
                yield from (f"command {name} {flag}" for flag in action.option_strings)


def urls(patterns=None, prefix=""):
    """Pages outside the API, whose schema says more, and the admin, whose pages are for people."""
    for entry in get_resolver().url_patterns if patterns is None else patterns:
        path = prefix + re.sub(r"<[^>]*>", "*", str(entry.pattern))
        if not isinstance(entry, URLResolver):
            yield f"url /{path} {entry.name}"
        elif path not in ("admin/", "api/v1/"):
            yield from urls(entry.url_patterns, path)


def api():
    schema = SchemaGenerator().get_schema(public=True)
    components = schema["components"]["schemas"]

    def resolved(node):
        while "$ref" in node or "allOf" in node:
            node = components[node["$ref"].split("/")[-1]] if "$ref" in node else node["allOf"][0]
        return node

    def fields(node, path=""):
        node = resolved(node)
        if "items" in node:
            yield from fields(node["items"], path)
        for name, child in node.get("properties", {}).items():
            yield f"{path}{name}:{resolved(child).get('type', 'any')}"
            yield from fields(child, f"{path}{name}.")

    def body(message):
        return next((form.get("schema", {}) for form in message.get("content", {}).values()), {})

    for path, operations in schema["paths"].items():
        for method, operation in operations.items():
            route = f"api {method.upper()} {path}"
            parameters = operation.get("parameters", [])
            request = body(operation.get("requestBody", {}))
            required = [each["name"] for each in parameters if each.get("required")]
            required += resolved(request).get("required", [])
            yield route
            yield from (f"{route} requires {name}" for name in required)
            yield from (f"{route} ?{each['name']}" for each in parameters)
            yield from (f"{route} takes {field}" for field in fields(request))
            for status, response in operation["responses"].items():
                if status.startswith("2"):
                    yield f"{route} gives {status}"
                    yield from (f"{route} gives {field}" for field in fields(body(response)))


def settings(root):
    for path in Path(root, "wideberth/settings").glob("*.py"):
        for name in re.findall(r'environment\.\w+\(\s*"([A-Z_]+)"', path.read_text()):
            yield f"setting {name}"


def models():
    for model in apps.get_models():
        if model._meta.app_label in APPS and not model.__name__.startswith("Historical"):
            for field in model._meta.get_fields():
                yield f"model {model._meta.label}.{field.name}"


def python(name):
    module, _colon, attribute = name.partition(":")
    try:
        thing = getattr(import_module(module), attribute)
    except (ImportError, AttributeError):
        return
    yield f"python {name}"
    if inspect.isfunction(thing):
        yield from _signature(name, thing)
    elif isinstance(thing, enum.EnumType):
        yield from (f"python {name}.{member.name} = {member.value}" for member in thing)
    elif inspect.isclass(thing):
        if dataclasses.is_dataclass(thing) or inspect.isfunction(vars(thing).get("__init__")):
            yield from _signature(name, thing)
        for member in dir(thing):
            value = inspect.getattr_static(thing, member, None)
            function = getattr(value, "fget", None) or getattr(value, "__func__", value)
            is_ours = str(getattr(function, "__module__", "")).partition(".")[0] in PACKAGES
            if is_ours and not member.startswith("_") and inspect.isfunction(function):
                yield from _signature(f"{name}.{member}", function)


def _signature(name, function):
    yield f"python {name}"
    for position, each in enumerate(inspect.signature(function).parameters.values()):
        by_position = each.kind in (each.POSITIONAL_ONLY, each.POSITIONAL_OR_KEYWORD)
        yield f"python {name} takes {each.name}" + (f" at {position}" if by_position else "")
        if each.default is each.empty and each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD):
            yield f"python {name} requires {each.name}"
        elif type(each.default) in PLAIN:
            yield f"python {name} defaults {each.name} = {each.default!r}"
