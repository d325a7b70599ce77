"""The guards' cases: each module here has a list, `CASES`, and is found without being named."""

from importlib import import_module
from pkgutil import iter_modules


def load_cases():
    modules = (import_module(f"{__name__}.{found.name}") for found in iter_modules(__path__))
    return [case for module in modules for case in module.CASES]
