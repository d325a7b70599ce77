"""Whole rounds awarded from random wishes."""

import pybid
from tests.bidding.leave.chance import Chance, fates_of, leave_of, make_pair
from tests.support.engines import on_sqlite

pytestmark = on_sqlite
SIZE = 12
FATES = {
    *(None, "not_needed", "line_full", "no_workday", "max_days", "max_hours", "max_holidays"),
    *("max_groups", "min_run", "balance", "slots_full", "crew_full"),
}


def start(db, seed):
    chance = Chance(seed)
    people = [row | {"scd_date": row["scd_date"] or chance.day()} for row in chance.people(SIZE)]
    return chance, *make_pair(db, chance.rules(), people, number=1900 + seed)


def wish(chance, year, model, who, number):
    leave, lines = chance.wishes(model.rules["rounds"][number - 1])
    year.do(pybid.set_wishes, who, number, leave=leave, lines=lines)
    model.wish(who, number, leave, lines)


def test_each_wish_meets_the_fate_that_the_model_gives_it(db):
    seen = set()
    for seed in range(12):
        chance, year, model = start(db, seed)
        for number in (1, 2, 3):
            for who in chance.sample(list(model.people), SIZE):
                wish(chance, year, model, who, number)
            year.open()
            model.open_round()
            foreseen = year.award(skip_absent=True, dry_run=True)
            assert year.award(skip_absent=True) == foreseen
            fates = model.award(skip_absent=True)
            assert fates_of(foreseen) == fates, seed
            assert leave_of(year) == sorted(model.leave), seed
            assert {who: turn[0] for who, turn in year.turns().items()} == {
                who: model.state(who) for who in model.people
            }
            seen.update(*fates.values())
            year.close()
            model.close_round()
        assert year.advance("BiddingClosed").problems() == []
    assert seen == FATES


def test_no_change_to_a_juniors_wishes_changes_what_a_senior_gets(db):
    def outcomes():
        return {each.initials: each for each in year.award(skip_absent=True, dry_run=True)}

    juniors_affected = 0
    for seed in range(20, 26):
        chance, year, model = start(db, seed)
        for who in model.people:
            wish(chance, year, model, who, 1)
        year.open()
        before = outcomes()
        for who in chance.sample(list(model.people), SIZE):
            wish(chance, year, model, who, 1)
            after, order = outcomes(), model.area(who).order
            changed = {other for other in model.people if after[other] != before[other]}
            assert changed <= set(order[order.index(who) :]), (seed, who)
            juniors_affected += any(after[j].award != before[j].award for j in changed - {who})
            before = after
        assert {each.initials: each for each in year.award(skip_absent=True)} == before
        year.close().advance("BiddingClosed")
    assert juniors_affected >= 6, "the wishes must get in each other's way"
