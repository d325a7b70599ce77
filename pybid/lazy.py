"""Put off imports and dataclasses until first use, so that a short command starts quickly."""

import dataclasses
import re
from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager, nullcontext
from functools import partial
from importlib import import_module
from threading import Lock
from typing import Any

Hooks = tuple[Callable[[str], Any], Callable[[], list[str]]]
"""A module's `__getattr__` and `__dir__`."""

_IMPORT = re.compile(r"^ +from ([\w.]+) import (\([^)]*\)|.*)", re.MULTILINE)


def defer_imports(package: dict[str, Any]) -> Hooks:
    """Serve the imports under `if TYPE_CHECKING`. They are read, so there is no second list."""
    source = package["__loader__"].get_data(package["__file__"]).decode()
    makers = {
        name: partial(_import, module, name)
        for module, names in _IMPORT.findall(source)
        for name in re.findall(r"\w+", names)
    }
    return _hooks(package, makers, nullcontext())  # imports have locks of their own


def dataclass(**options: bool) -> Callable[[type], Callable[[], type]]:
    """Mark a class for `defer_dataclasses`. To make one at once takes a millisecond."""
    return lambda cls: partial(dataclasses.dataclass(**options), cls)


def defer_dataclasses(module: dict[str, Any]) -> Hooks:
    """Serve the classes that `dataclass` has marked."""
    marked = [name for name, value in module.items() if isinstance(value, partial)]
    return _hooks(module, {name: module.pop(name) for name in marked}, Lock())


def _import(module: str, name: str) -> Any:
    return getattr(import_module(module), name)


def _hooks(
    module: dict[str, Any],
    makers: Mapping[str, Callable[[], Any]],
    one_at_a_time: AbstractContextManager[object],
) -> Hooks:
    def get(name: str) -> Any:
        if name not in makers:
            raise AttributeError(f"module {module['__name__']!r} has no attribute {name!r}")
        with one_at_a_time:
            if name not in module:
                module[name] = makers[name]()
        return module[name]

    return get, lambda: sorted({*module, *makers})
