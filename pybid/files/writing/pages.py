"""HTML pages, which need no other file and run no script."""

import io
from collections.abc import Mapping
from datetime import date

from jinja2 import Environment, PackageLoader, StrictUndefined

from pybid.bidding.core.wording import count
from pybid.files.writing.document import printable
from pybid.generated.models import BidYear


def render(
    template: str, year: BidYear, cautions: Mapping[str, str], values: Mapping[str, object]
) -> bytes:
    """Fill a template. `cautions` has what to say of a year in each state, and of a "Void" one."""
    environment = Environment(
        loader=PackageLoader(__package__, "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(printable=printable, day=_day, span=_span, count=count)
    caution = cautions.get("Void" if year.voided_at else year.lifecycle_state)
    out = io.BytesIO()
    page = environment.get_template(template).stream(values, year=year, caution=caution)
    page.dump(out, "utf-8")
    return out.getvalue()


def _day(day: date) -> str:
    """A day with its month in letters, which nobody can read the wrong way round."""
    return f"{day.day} {day:%b}"


def _span(first: date, last: date) -> str:
    """'5 Jul to 9 Jul 2027', with each year once."""
    end = f"{_day(last)} {last.year}"
    if first == last:
        return end
    return f"{_day(first)}{'' if first.year == last.year else f' {first.year}'} to {end}"
