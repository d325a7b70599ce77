"""Import each public name when it is first used, so that a short command starts quickly."""

import re
from collections.abc import Callable
from importlib import import_module
from typing import Any

_IMPORT = re.compile(r"^ +from ([\w.]+) import (\([^)]*\)|.*)", re.MULTILINE)


def defer_imports(package: dict[str, Any]) -> tuple[Callable[[str], Any], Callable[[], list[str]]]:
    """A package's `__getattr__` and `__dir__`, given its globals.

    They read the imports under its `if TYPE_CHECKING`, so that there is no second list to keep.
    """
    source = package["__loader__"].get_data(package["__file__"]).decode()
    homes = {
        name: module
        for module, names in _IMPORT.findall(source)
        for name in re.findall(r"\w+", names)
    }

    def get(name: str) -> Any:
        if name not in homes:
            raise AttributeError(f"module {package['__name__']!r} has no attribute {name!r}")
        package[name] = getattr(import_module(homes[name]), name)
        return package[name]

    return get, lambda: sorted({*package, *homes})
