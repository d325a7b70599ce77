"""Show that slow work goes on. Off a terminal, nothing is shown."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from pybid.cli.output import plain


@contextmanager
def spinner(first_step: str) -> Iterator[Callable[[str], None] | None]:
    """Show the current step beside a spinner, and clear it at the end."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich.console import Console
    from rich.text import Text

    with Console(stderr=True).status(Text(plain(first_step))) as status:
        yield lambda step: status.update(Text(plain(step)))


@contextmanager
def progress_bar(title: str) -> Iterator[Callable[[int, int], None] | None]:
    """Show how many are done of how many, and clear it at the end."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task(title, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)
