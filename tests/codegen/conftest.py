"""A copy of pybid's SQL, for a test to add to."""

import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


def _copy_project(folder, additions=None):
    for name in ("sql", "migrations"):
        shutil.copytree(ROOT / name, folder / name, dirs_exist_ok=True)
    for name, text in (additions or {}).items():
        (folder / name).write_text(text)
    return folder


@pytest.fixture(scope="session")
def copy_project():
    return _copy_project
