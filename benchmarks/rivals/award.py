"""An area's award from wishes, in SQLAlchemy's ORM, with pybid's checks and one event a bid.

It knows the rules that the benchmark sets, and no others. Each bidder's position, workdays and
accrued hours are stored ready, where pybid works them out.
"""

from collections import Counter
from collections.abc import Iterable
from datetime import date, timedelta
from typing import Any

import sqlalchemy as sa
from sqlalchemy import orm
from sqlalchemy.orm import Mapped, mapped_column, relationship

import pybid
from benchmarks.rivals.tables import Area, AuditEvent, Base, BidYear, key

Taken = Counter[tuple[date, int | None]]
"""How many are off on a day: from each crew, and under None from all."""


class Round(Base):
    __tablename__ = "rounds"
    max_days: Mapped[int]
    max_holidays: Mapped[int]
    max_groups: Mapped[int]
    per_day: Mapped[int]
    per_crew: Mapped[int]


class Workday(Base):
    __tablename__ = "workdays"
    crew: Mapped[int]
    day: Mapped[date]
    hours: Mapped[float]
    is_holiday: Mapped[bool]


class Wish(Base):
    __tablename__ = "wishes"
    bidder_id: Mapped[int] = mapped_column(sa.ForeignKey("bidders.id"), index=True)
    wish_rank: Mapped[int]
    first_day: Mapped[date]
    last_day: Mapped[date]


class LeaveDay(Base):
    __tablename__ = "leave_days"
    __table_args__ = (sa.UniqueConstraint("bidder_id", "day"), sa.Index("slot", "area_id", "day"))
    bidder_id: Mapped[int] = key("bidders")
    area_id: Mapped[int] = key("areas")
    event_id: Mapped[int] = key("audit_events")
    crew: Mapped[int]
    day: Mapped[date]
    hours: Mapped[float]
    event: Mapped[AuditEvent] = relationship()


class Turn(Base):
    __tablename__ = "turns"
    __table_args__ = (sa.UniqueConstraint("bidder_id", "round_id"),)
    bidder_id: Mapped[int] = key("bidders")
    round_id: Mapped[int] = key("rounds")
    event_id: Mapped[int] = key("audit_events")
    outcome: Mapped[str]
    event: Mapped[AuditEvent] = relationship()


class Bidder(Base):
    __tablename__ = "bidders"
    __table_args__ = (sa.UniqueConstraint("area_id", "bid_order"),)
    area_id: Mapped[int] = key("areas")
    bid_order: Mapped[int]
    crew: Mapped[int]
    accrued: Mapped[float]
    wishes: Mapped[list[Wish]] = relationship(order_by=Wish.wish_rank)
    leave: Mapped[list[LeaveDay]] = relationship()


class Asking:
    """Asks the database whose turn it is and which slots are taken, at each bid."""

    def __init__(self, session: orm.Session, area_id: int, round_: Round) -> None:
        self.session, self.area_id, self.round = session, area_id, round_
        has_turn = sa.exists().where(Turn.bidder_id == Bidder.id, Turn.round_id == round_.id)
        self.waiting = sa.select(Bidder).where(Bidder.area_id == area_id, ~has_turn)

    def is_next(self, bidder: Bidder) -> bool:
        ahead = self.waiting.where(Bidder.bid_order < bidder.bid_order)
        return not self.session.scalar(sa.select(ahead.exists()))

    def taken(self, days: Iterable[date]) -> Taken:
        taken = Taken()
        for day, crew, count in self.session.execute(
            sa.select(LeaveDay.day, LeaveDay.crew, sa.func.count())
            .where(LeaveDay.area_id == self.area_id, LeaveDay.day.in_(days))
            .group_by(LeaveDay.day, LeaveDay.crew)
        ):
            taken.update({(day, crew): count, (day, None): count})
        return taken

    def note(self, bidder: Bidder, days: Iterable[date]) -> None:
        """The session writes the bid before it next asks."""


class Remembering(Asking):
    """Reads once under the year's lock, counts in memory, and writes everything at the end."""

    def __init__(self, session: orm.Session, area_id: int, round_: Round) -> None:
        super().__init__(session, area_id, round_)
        self._taken = super().taken(session.scalars(sa.select(Workday.day).distinct()).all())

    def is_next(self, bidder: Bidder) -> bool:
        return True  # they are taken in order, and nobody else can write

    def taken(self, days: Iterable[date]) -> Taken:
        return self._taken

    def note(self, bidder: Bidder, days: Iterable[date]) -> None:
        self._taken.update((day, crew) for day in days for crew in (bidder.crew, None))


def award(session: orm.Session, area_id: int, way: type[Asking]) -> None:
    """Give each waiting bidder what their wishes allow, or skip them, in one transaction."""
    year = session.scalars(sa.select(BidYear).with_for_update()).one()
    round_ = session.scalars(sa.select(Round)).one()
    workdays = {(each.crew, each.day): each for each in session.scalars(sa.select(Workday))}
    board = way(session, area_id, round_)
    eager = map(orm.selectinload, (Bidder.wishes, Bidder.leave))
    for bidder in session.scalars(board.waiting.order_by(Bidder.bid_order).options(*eager)).all():
        if not board.is_next(bidder):
            raise RuntimeError(f"It is not the turn of bidder {bidder.id}.")
        bid, fates = _choose(board, bidder, workdays)
        days = [{"day": str(each.day), "hours": each.hours} for each in bid]
        outcome = "bid" if bid else "skipped"
        payload = {"bidder_id": bidder.id, "days": days, "wishes": fates}
        event = AuditEvent(bid_year_id=year.id, event_type=outcome, payload=payload)
        session.add(Turn(bidder_id=bidder.id, round_id=round_.id, outcome=outcome, event=event))
        bidder.leave += [
            LeaveDay(area_id=area_id, crew=bidder.crew, day=each.day, hours=each.hours, event=event)
            for each in bid
        ]
        board.note(bidder, (each.day for each in bid))
    session.commit()


def _choose(
    board: Asking, bidder: Bidder, workdays: dict[tuple[int, date], Workday]
) -> tuple[list[Workday], list[dict[str, Any]]]:
    spans = [
        [wish.first_day + timedelta(n) for n in range((wish.last_day - wish.first_day).days + 1)]
        for wish in bidder.wishes
    ]
    held, taken = {each.day for each in bidder.leave}, board.taken([d for s in spans for d in s])
    bid: list[Workday] = []
    fates = []
    for wish, span in zip(bidder.wishes, spans, strict=True):
        new = [workdays[bidder.crew, d] for d in span if (bidder.crew, d) in workdays]
        new = [each for each in new if each.day not in held]
        whole = sorted({*bid, *new}, key=lambda each: each.day)
        cause = _refusal(board.round, bidder, whole, taken) if new else "no_workday"
        fates.append({"rank": wish.wish_rank, "days": f"{span[0]}..{span[-1]}", "cause": cause})
        bid = bid if cause else whole
    return bid, fates


def _refusal(rules: Round, bidder: Bidder, bid: list[Workday], taken: Taken) -> str | None:
    weeks = [bid[0].day]
    for each in bid:
        if (each.day - weeks[-1]).days >= 7:
            weeks.append(each.day)
    if len(bid) > rules.max_days:
        return "max_days"
    if sum(each.is_holiday for each in bid) > rules.max_holidays:
        return "max_holidays"
    if len(weeks) > rules.max_groups:
        return "max_groups"
    if sum(each.hours for each in bid) + sum(d.hours for d in bidder.leave) > bidder.accrued:
        return "balance"
    if any(taken[each.day, None] >= rules.per_day for each in bid):
        return "slots_full"
    if any(taken[each.day, bidder.crew] >= rules.per_crew for each in bid):
        return "crew_full"
    return None


def list_leave(session: orm.Session) -> set[tuple[int, date, float]]:
    rows = session.execute(sa.select(LeaveDay.bidder_id, LeaveDay.day, LeaveDay.hours))
    return {(bidder_id, day, hours) for bidder_id, day, hours in rows}


def load(session: orm.Session, db: pybid.Database, year_id: int) -> None:
    """Take over the first round of one of pybid's years, with its ids."""
    rules = pybid.get_leave_rules(db, year_id)
    limits, slots = rules.rounds[0], rules.slots[0]
    session.add(BidYear(id=year_id, year=2027, lifecycle_state="BiddingActive"))
    session.flush()
    areas = pybid.list_areas(db, year_id)
    session.add_all(Area(id=area.id, bid_year_id=year_id, code=area.code) for area in areas)
    most = {name: getattr(limits, name) for name in ("max_days", "max_holidays", "max_groups")}
    session.add(Round(per_day=slots.per_day, per_crew=slots.per_crew, **most))
    session.flush()
    # The benchmark's crew n works line n.
    workdays = db.execute(
        "SELECT line_number, day, hours, is_holiday FROM line_workdays WHERE line_number > 0"
    )
    session.add_all(
        Workday(crew=n, day=date.fromisoformat(day), hours=float(hours), is_holiday=bool(holiday))
        for n, day, hours, holiday in workdays
    )
    accrued = {each.user_id: each.accrued for each in pybid.list_balances(db, year_id)}
    wishes = [
        {
            "bidder_id": w.user_id,
            "wish_rank": w.rank,
            "first_day": w.days[0],
            "last_day": w.days[-1],
        }
        for w in pybid.list_wishes(db, year_id)
    ]
    bidders = [
        {"id": u.user_id, "area_id": u.area_id, "bid_order": u.bid_order, "crew": u.crew}
        | {"accrued": accrued[u.user_id]}
        for u in db.queries.list_effective_roster(bid_year_id=year_id)
    ]
    session.execute(sa.insert(Bidder), bidders)
    session.execute(sa.insert(Wish), wishes)
    session.commit()
