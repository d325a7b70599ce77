"""Set PyYAML to read YAML 1.2, as OpenAPI asks. In 1.1, `no` is false and `2027-01-01` a date."""

import re
from typing import Any

import yaml
from yaml.composer import Composer

_WORDS = {"": None, "~": None, "null": None, "true": True, "false": False}
_NUMBER = re.compile(r"[-+]?(\.[0-9]+|[0-9]+(\.[0-9]*)?)([eE][-+]?[0-9]+)?")
_PLAIN = "<plain>"  # the tag of a scalar with no quotes and no tag of its own
_Base: Any = getattr(yaml, "CBaseLoader", yaml.BaseLoader)


class Loader(_Base, Composer):  # type: ignore[misc]
    """Raises OverflowError once it has read or merged `budget` values."""

    get_single_node = Composer.get_single_node  # the one in C cannot be given a limit

    def __init__(self, text: str, budget: int) -> None:
        _Base.__init__(self, text)
        self.anchors, self._budget = {}, budget

    def compose_node(self, parent: Any, index: Any) -> Any:
        self._spend(index is not None)  # a key has no index
        if not isinstance(event := self.peek_event(), yaml.AliasEvent):
            self.anchors.pop(event.anchor, None)  # a name may be given again
        return super().compose_node(parent, index)

    def resolve(self, kind: type, value: Any, implicit: Any) -> str:
        return _PLAIN if kind is yaml.ScalarNode and implicit[0] else ""

    def construct_scalar(self, node: Any) -> Any:
        text = node.value
        if node.tag == _PLAIN and _NUMBER.fullmatch(text):
            return int(text) if text.lstrip("+-").isdecimal() else float(text)
        return _WORDS.get(text.lower(), text) if node.tag == _PLAIN else text

    def construct_mapping(self, node: Any) -> dict[str, Any]:
        """Keys stay as written, a repeated one is refused, and `<<` merges."""
        own: dict[str, Any] = {}
        for key, value in node.value:
            line = key.start_mark.line + 1
            if not isinstance(key.value, str):
                raise ValueError(f"the key on line {line} is not a string.")
            if key.value in own:
                raise ValueError(f"the key {key.value!r} appears twice, again on line {line}.")
            own[key.value] = self.construct_object(value)
        bases = own.pop("<<", [])
        merged: dict[str, Any] = {}
        for base in reversed(bases) if isinstance(bases, list) else [bases]:
            if not isinstance(base, dict):
                raise ValueError(f"<< can merge only mappings (line {node.start_mark.line + 1}).")
            self._spend(len(base) + 1)
            merged |= base
        return merged | own

    def _spend(self, values: int) -> None:
        self._budget -= values
        if self._budget < 0:
            raise OverflowError
