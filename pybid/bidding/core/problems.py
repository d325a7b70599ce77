"""What `check_readiness` and `verify` find."""

from dataclasses import dataclass

Fault = tuple[str, str]
"""A problem's code and message, before its year is named."""


@dataclass(frozen=True)
class Problem:
    """One finding. `str()` gives its message."""

    code: str
    """Its kind, for programs: `seniority_tie`, `guard_missing` and so on."""
    message: str
    blocking: bool = True
    """False for a warning: the next step would succeed, though perhaps it should wait."""

    def __str__(self) -> str:
        return self.message
