"""The leave year, and whose holiday falls on which day."""

from collections.abc import Iterable, Sequence
from datetime import date, timedelta

from pybid.bidding.core.wording import nearest
from pybid.bidding.leave.rules.model import InLieu
from pybid.errors import InvalidValue
from pybid.generated.models import BidYear

PERIOD = timedelta(days=14)
_DAY = timedelta(days=1)
_A_PERIOD_BEGAN = date(2012, 1, 1)
_MARGIN = timedelta(days=31)  # a holiday this near the year's edge may move across it
_SUNDAY = 6


def leave_year(year: BidYear, first_day: date | None) -> tuple[date, date]:
    """The leave year of rules that give no last day. `first_day` is theirs, or else the year's."""
    first = first_day or _federal_start(year.year)
    if year.pay_periods and first_day:
        return first, first + year.pay_periods * PERIOD - _DAY
    if first == _federal_start(year.year):
        return first, _federal_start(year.year + 1) - _DAY
    if first == year.start_date:
        return first, first + 26 * PERIOD - _DAY
    return first, date(first.year + 1, first.month, 1) + timedelta(days=first.day - 2)


def _federal_start(year: int) -> date:
    new_year = date(year, 1, 1)
    return new_year + (_A_PERIOD_BEGAN - new_year) % PERIOD


def country_holidays(code: str, first_day: date, last_day: date) -> dict[date, str]:
    """The true dates of the holidays of "US" or "GB-ENG", in and just around a leave year."""
    import holidays  # it takes a third of a second

    known = {
        name.upper(): (country, region)
        for country, regions in holidays.list_supported_countries().items()
        for name, region in [(country, None), *((f"{country}-{r}", r) for r in regions)]
    }
    if code.upper() not in known:
        raise InvalidValue(
            f"{code!r} is no country or region that the holidays library knows.",
            hint=f'{nearest(code, known, 0)} Write "US", "GB-ENG", or a list of dates.'.lstrip(),
        )
    country, region = known[code.upper()]
    start, end = first_day - _MARGIN, last_day + _MARGIN
    found = holidays.country_holidays(
        country, region, range(start.year, end.year + 1), observed=False, language="en_US"
    )
    return {day: name[:200] for day, name in found.items() if start <= day <= end}


def own_holidays(
    cycle: Sequence[float], first_day: date, holidays: Iterable[date], in_lieu: InLieu
) -> set[date]:
    """The holidays of someone who works this cycle: those on their workdays, and those in lieu."""

    def works(day: date) -> bool:
        return cycle[(day - first_day).days % len(cycle)] > 0

    def goes_forward(day: date) -> bool:
        if in_lieu == "federal":
            return day.weekday() == _SUNDAY
        return all(works(day - back * _DAY) for back in range(1, day.isoweekday() % 7 + 1))

    own = set(filter(works, holidays))
    if in_lieu != "none":
        for day in sorted(set(holidays) - own):
            step = _DAY if goes_forward(day) else -_DAY
            while not works(day) or day in own:
                day += step
            own.add(day)
    return own
