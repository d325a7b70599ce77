-- A facility's leave rules, as rows. They are never changed: each setting of the rules adds a whole
-- new set, and the newest is in force.
-- Every row of the leave tables cites its event by event_number, which is the event's
-- sequence_number. So the same column says why a row exists, and which of two came first.

-- One row for each setting of the rules. It is inserted last, and seals the rows below: without it
-- they count for nothing.
CREATE TABLE leave_rules (
    id INTEGER CONSTRAINT leave_rules_pk PRIMARY KEY AUTOINCREMENT,
    bid_year_id INTEGER NOT NULL,
    event_number INTEGER NOT NULL,
    first_day TEXT NOT NULL,
    last_day TEXT NOT NULL,
    pay_periods INTEGER NOT NULL,
    in_lieu TEXT NOT NULL,
    round_balance_up_to REAL,
    CONSTRAINT leave_rules_event_unique UNIQUE (bid_year_id, event_number),
    CONSTRAINT leave_rules_event_fk
    FOREIGN KEY (bid_year_id, event_number) REFERENCES audit_events (bid_year_id, sequence_number),
    CONSTRAINT leave_rules_id_valid CHECK (id > 0),
    CONSTRAINT leave_rules_first_day_valid CHECK (
        first_day IS date(first_day, '+0 days') AND first_day > '1'
    ),
    CONSTRAINT leave_rules_last_day_valid CHECK (
        julianday(last_day) - julianday(first_day) BETWEEN 0 AND 399
    ),
    CONSTRAINT leave_rules_in_lieu_valid CHECK (in_lieu IN ('none', 'federal', 'natca')),
    CONSTRAINT leave_rules_round_balance_up_to_valid CHECK (
        round_balance_up_to > 0 AND round_balance_up_to * 4 = round(round_balance_up_to * 4)
    )
) STRICT;

-- Each day of the leave year.
CREATE TABLE leave_calendar (
    id INTEGER CONSTRAINT leave_calendar_pk PRIMARY KEY AUTOINCREMENT,
    bid_year_id INTEGER NOT NULL,
    event_number INTEGER NOT NULL,
    day TEXT NOT NULL,
    -- 0 on the first day.
    day_number INTEGER NOT NULL,
    weekday TEXT NOT NULL,
    -- From 1, on the first day of each whole period. Otherwise null.
    pay_period INTEGER,
    holiday TEXT,
    CONSTRAINT leave_calendar_day_unique UNIQUE (bid_year_id, event_number, day),
    CONSTRAINT leave_calendar_event_fk
    FOREIGN KEY (bid_year_id, event_number) REFERENCES audit_events (bid_year_id, sequence_number),
    CONSTRAINT leave_calendar_id_valid CHECK (id > 0),
    CONSTRAINT leave_calendar_day_valid CHECK (day IS date(day, '+0 days') AND day > '1'),
    CONSTRAINT leave_calendar_weekday_valid CHECK (
        weekday IN ('mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun')
    ),
    CONSTRAINT leave_calendar_holiday_valid CHECK (length(holiday) <= 200)
) STRICT;

CREATE INDEX idx_leave_calendar_period ON leave_calendar (bid_year_id, event_number, pay_period);

-- Pools have separate slots. Main is always one of them.
CREATE TABLE leave_pools (
    id INTEGER CONSTRAINT leave_pools_pk PRIMARY KEY AUTOINCREMENT,
    bid_year_id INTEGER NOT NULL,
    event_number INTEGER NOT NULL,
    pool TEXT NOT NULL,
    CONSTRAINT leave_pools_pool_unique UNIQUE (bid_year_id, event_number, pool),
    CONSTRAINT leave_pools_event_fk
    FOREIGN KEY (bid_year_id, event_number) REFERENCES audit_events (bid_year_id, sequence_number),
    CONSTRAINT leave_pools_id_valid CHECK (id > 0),
    CONSTRAINT leave_pools_pool_valid CHECK (length(pool) <= 64)
) STRICT;

-- The user types that are not in Main.
CREATE TABLE leave_pool_types (
    id INTEGER CONSTRAINT leave_pool_types_pk PRIMARY KEY AUTOINCREMENT,
    bid_year_id INTEGER NOT NULL,
    event_number INTEGER NOT NULL,
    user_type TEXT NOT NULL,
    pool TEXT NOT NULL,
    CONSTRAINT leave_pool_types_type_unique UNIQUE (bid_year_id, event_number, user_type),
    CONSTRAINT leave_pool_types_event_fk
    FOREIGN KEY (bid_year_id, event_number) REFERENCES audit_events (bid_year_id, sequence_number),
    CONSTRAINT leave_pool_types_id_valid CHECK (id > 0),
    CONSTRAINT leave_pool_types_user_type_valid CHECK (length(user_type) <= 64),
    CONSTRAINT leave_pool_types_pool_valid CHECK (length(pool) <= 64)
) STRICT;

-- How many may be off on a day. A null narrows nothing, and the last row that matches counts.
CREATE TABLE leave_slots (
    id INTEGER CONSTRAINT leave_slots_pk PRIMARY KEY AUTOINCREMENT,
    bid_year_id INTEGER NOT NULL,
    event_number INTEGER NOT NULL,
    slot_number INTEGER NOT NULL,
    area_id INTEGER,
    pool TEXT,
    -- Lists, as '1,2' and 'fri,sat'.
    rounds TEXT,
    weekdays TEXT,
    from_day TEXT,
    to_day TEXT,
    per_day INTEGER NOT NULL,
    per_crew INTEGER,
    CONSTRAINT leave_slots_number_unique UNIQUE (bid_year_id, event_number, slot_number),
    CONSTRAINT leave_slots_event_fk
    FOREIGN KEY (bid_year_id, event_number) REFERENCES audit_events (bid_year_id, sequence_number),
    CONSTRAINT leave_slots_area_fk
    FOREIGN KEY (bid_year_id, area_id) REFERENCES areas (bid_year_id, id),
    CONSTRAINT leave_slots_id_valid CHECK (id > 0),
    CONSTRAINT leave_slots_per_day_valid CHECK (per_day >= 0),
    CONSTRAINT leave_slots_per_crew_valid CHECK (per_crew >= 0),
    CONSTRAINT leave_slots_pool_valid CHECK (length(pool) <= 64),
    CONSTRAINT leave_slots_rounds_valid CHECK (length(rounds) <= 64),
    CONSTRAINT leave_slots_weekdays_valid CHECK (length(weekdays) <= 32)
) STRICT;

-- The patterns of work. Line 0 has no code: it is worked by those who have no other.
CREATE TABLE leave_lines (
    id INTEGER CONSTRAINT leave_lines_pk PRIMARY KEY AUTOINCREMENT,
    bid_year_id INTEGER NOT NULL,
    event_number INTEGER NOT NULL,
    line_number INTEGER NOT NULL,
    code TEXT,
    area_id INTEGER,
    pool TEXT,
    -- A list, as '1,2'.
    crews TEXT,
    seats INTEGER NOT NULL,
    cycle_days INTEGER NOT NULL,
    CONSTRAINT leave_lines_number_unique UNIQUE (bid_year_id, event_number, line_number),
    CONSTRAINT leave_lines_event_fk
    FOREIGN KEY (bid_year_id, event_number) REFERENCES audit_events (bid_year_id, sequence_number),
    CONSTRAINT leave_lines_area_fk
    FOREIGN KEY (bid_year_id, area_id) REFERENCES areas (bid_year_id, id),
    CONSTRAINT leave_lines_id_valid CHECK (id > 0),
    CONSTRAINT leave_lines_seats_valid CHECK (seats >= 0),
    CONSTRAINT leave_lines_cycle_days_valid CHECK (cycle_days >= 1),
    CONSTRAINT leave_lines_code_valid CHECK (length(code) <= 64),
    CONSTRAINT leave_lines_pool_valid CHECK (length(pool) <= 64),
    CONSTRAINT leave_lines_crews_valid CHECK (length(crews) <= 2000)
) STRICT;

CREATE INDEX idx_leave_lines_code ON leave_lines (bid_year_id, event_number, code);

-- The workdays of each line's cycle, which repeats from the first day of the leave year.
CREATE TABLE leave_line_hours (
    id INTEGER CONSTRAINT leave_line_hours_pk PRIMARY KEY AUTOINCREMENT,
    bid_year_id INTEGER NOT NULL,
    event_number INTEGER NOT NULL,
    line_number INTEGER NOT NULL,
    cycle_day INTEGER NOT NULL,
    hours REAL NOT NULL,
    CONSTRAINT leave_line_hours_day_unique
    UNIQUE (bid_year_id, event_number, line_number, cycle_day),
    CONSTRAINT leave_line_hours_event_fk
    FOREIGN KEY (bid_year_id, event_number) REFERENCES audit_events (bid_year_id, sequence_number),
    CONSTRAINT leave_line_hours_id_valid CHECK (id > 0),
    CONSTRAINT leave_line_hours_hours_valid CHECK (
        hours BETWEEN 0.25 AND 48 AND hours * 4 = round(hours * 4)
    )
) STRICT;

-- Each line's own holidays: those on its workdays, and those that it has in lieu.
CREATE TABLE leave_line_holidays (
    id INTEGER CONSTRAINT leave_line_holidays_pk PRIMARY KEY AUTOINCREMENT,
    bid_year_id INTEGER NOT NULL,
    event_number INTEGER NOT NULL,
    line_number INTEGER NOT NULL,
    day TEXT NOT NULL,
    CONSTRAINT leave_line_holidays_day_unique UNIQUE (bid_year_id, event_number, line_number, day),
    CONSTRAINT leave_line_holidays_event_fk
    FOREIGN KEY (bid_year_id, event_number) REFERENCES audit_events (bid_year_id, sequence_number),
    CONSTRAINT leave_line_holidays_id_valid CHECK (id > 0)
) STRICT;

-- What each round awards, and its limits. A null is no limit.
CREATE TABLE leave_rounds (
    id INTEGER CONSTRAINT leave_rounds_pk PRIMARY KEY AUTOINCREMENT,
    bid_year_id INTEGER NOT NULL,
    event_number INTEGER NOT NULL,
    round_number INTEGER NOT NULL,
    name TEXT NOT NULL,
    awards TEXT NOT NULL,
    max_days INTEGER,
    max_hours REAL,
    max_holidays INTEGER,
    max_groups INTEGER,
    group_kind TEXT NOT NULL,
    min_run INTEGER NOT NULL,
    max_run INTEGER,
    balance TEXT NOT NULL,
    holidays TEXT NOT NULL,
    late_bids INTEGER NOT NULL,
    CONSTRAINT leave_rounds_number_unique UNIQUE (bid_year_id, event_number, round_number),
    CONSTRAINT leave_rounds_event_fk
    FOREIGN KEY (bid_year_id, event_number) REFERENCES audit_events (bid_year_id, sequence_number),
    CONSTRAINT leave_rounds_id_valid CHECK (id > 0),
    CONSTRAINT leave_rounds_round_number_valid CHECK (round_number BETWEEN 1 AND 20),
    CONSTRAINT leave_rounds_awards_valid CHECK (awards IN ('leave', 'line', 'both')),
    CONSTRAINT leave_rounds_group_kind_valid CHECK (group_kind IN ('run', 'week')),
    CONSTRAINT leave_rounds_balance_valid CHECK (
        balance IN ('none', 'accrued', 'accrued and carried')
    ),
    CONSTRAINT leave_rounds_holidays_valid CHECK (holidays IN ('charged', 'free')),
    CONSTRAINT leave_rounds_late_bids_valid CHECK (late_bids IN (0, 1)),
    CONSTRAINT leave_rounds_name_valid CHECK (length(name) <= 200)
) STRICT;
