"""The generator behind `make generate`.

It stands beside pybid and imports nothing from it, so that it still works while the generated code
is stale, missing or broken.
"""

ENGINES = ("mysql", "sqlite")


class GenerationError(Exception):
    """The SQL is wrong, or the engines disagree."""
