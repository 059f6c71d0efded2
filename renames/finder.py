"""The import hook that serves the old names in `renames.table`."""

import pkgutil
import sys
import warnings
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import ModuleType
from typing import Any

from renames.table import RENAMED

_LOST_NAMES = {old.partition(":")[0] for old in RENAMED if ":" in old}


def install() -> None:
    """Put the hook in place. Calling this again does nothing."""
    if _FINDER not in sys.meta_path:
        sys.meta_path.insert(0, _FINDER)


class _Finder:
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if name not in RENAMED and name not in _LOST_NAMES:
            return None
        spec = PathFinder.find_spec(name, path)
        # A folder with no `__init__.py`, which has no origin, is only left-over bytecode.
        if spec and spec.origin and name not in RENAMED:
            spec.loader = _ForwardingLoader(name, spec.origin)
            return spec
        return ModuleSpec(name, _MovedLoader(name, ""))


class _ForwardingLoader(SourceFileLoader):
    """Loads a module that is still there, and answers for the names that have left it."""

    def exec_module(self, module: ModuleType) -> None:
        _forward_names(module)
        super().exec_module(module)


class _MovedLoader(SourceFileLoader):
    """Stands in for a module that is gone."""

    def exec_module(self, module: ModuleType) -> None:
        name = module.__name__
        if name in RENAMED:
            _warn(name)
        if name in _LOST_NAMES:
            _forward_names(module)
        else:
            # The very same module, so that patching either name patches both.
            sys.modules[name] = import_module(RENAMED[name])


def _forward_names(module: ModuleType) -> None:
    def look_up(name: str) -> Any:
        if (old := f"{module.__name__}:{name}") in RENAMED:
            _warn(old)
            return pkgutil.resolve_name(RENAMED[old])
        if module.__name__ in RENAMED and not name.startswith("__"):
            return getattr(import_module(RENAMED[module.__name__]), name)
        raise AttributeError(f"module {module.__name__!r} has no attribute {name!r}")

    vars(module)["__getattr__"] = look_up


def _warn(old: str) -> None:
    message = f"{old} is now {RENAMED[old]}".replace(":", ".")
    warnings.warn(message, DeprecationWarning, stacklevel=3)


_FINDER = _Finder()
