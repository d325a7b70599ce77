"""Where the SQL files are."""

from functools import cache
from pathlib import Path

_PACKAGE = Path(__file__).parent.parent
# A wheel carries sql/ and migrations/ inside the package; a checkout has them beside it.
_ROOT = _PACKAGE if (_PACKAGE / "migrations").is_dir() else _PACKAGE.parent

SQL = _ROOT / "sql"
MIGRATIONS = _ROOT / "migrations"


@cache
def migration_files(engine: str) -> dict[str, Path]:
    """Each migration's file by id, in the order of application."""
    paths = sorted((MIGRATIONS / engine).glob("*.sql"))
    return {path.stem: path for path in paths if not path.stem.endswith(".rollback")}
