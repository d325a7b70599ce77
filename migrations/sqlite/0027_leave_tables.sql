-- What happens in the bidding. Rows are only ever added: a later one takes the place of an earlier.

-- Each opening and closing of an area's round.
CREATE TABLE round_steps (
    id INTEGER CONSTRAINT round_steps_pk PRIMARY KEY AUTOINCREMENT,
    bid_year_id INTEGER NOT NULL,
    event_number INTEGER NOT NULL,
    area_id INTEGER NOT NULL,
    round_number INTEGER NOT NULL,
    step TEXT NOT NULL,
    CONSTRAINT round_steps_step_unique UNIQUE (bid_year_id, area_id, round_number, step),
    CONSTRAINT round_steps_event_fk
    FOREIGN KEY (bid_year_id, event_number) REFERENCES audit_events (bid_year_id, sequence_number),
    CONSTRAINT round_steps_area_fk
    FOREIGN KEY (bid_year_id, area_id) REFERENCES areas (bid_year_id, id),
    CONSTRAINT round_steps_id_valid CHECK (id > 0),
    CONSTRAINT round_steps_step_valid CHECK (step IN ('opened', 'closed'))
) STRICT;

-- A bidder is waiting until they have a row here. One who was skipped may add a late bid.
CREATE TABLE leave_turns (
    id INTEGER CONSTRAINT leave_turns_pk PRIMARY KEY AUTOINCREMENT,
    bid_year_id INTEGER NOT NULL,
    event_number INTEGER NOT NULL,
    user_id INTEGER NOT NULL,
    round_number INTEGER NOT NULL,
    -- Where they then stood, and whether nobody ahead was waiting. Only a skip may be out of turn.
    area_id INTEGER NOT NULL,
    bid_order INTEGER NOT NULL,
    in_turn INTEGER NOT NULL,
    outcome TEXT NOT NULL,
    -- When they stopped holding up their juniors. It may be before the event: a window's end.
    ended_at TEXT NOT NULL,
    reason TEXT,
    CONSTRAINT leave_turns_outcome_unique UNIQUE (bid_year_id, user_id, round_number, outcome),
    CONSTRAINT leave_turns_event_unique UNIQUE (bid_year_id, event_number),
    CONSTRAINT leave_turns_event_fk
    FOREIGN KEY (bid_year_id, event_number) REFERENCES audit_events (bid_year_id, sequence_number),
    CONSTRAINT leave_turns_user_fk
    FOREIGN KEY (bid_year_id, user_id) REFERENCES users (bid_year_id, id),
    CONSTRAINT leave_turns_id_valid CHECK (id > 0),
    CONSTRAINT leave_turns_in_turn_valid CHECK (in_turn IN (0, 1)),
    CONSTRAINT leave_turns_outcome_valid CHECK (outcome IN ('bid', 'passed', 'skipped')),
    CONSTRAINT leave_turns_ended_at_valid CHECK (
        datetime(ended_at, '+0 days') IS substr(ended_at, 1, 19) AND ended_at > '1'
    ),
    CONSTRAINT leave_turns_reason_valid CHECK (
        (outcome = 'skipped') = (reason IS NOT NULL)
        AND length(trim(reason)) BETWEEN 10 AND 2000
    )
) STRICT;

CREATE INDEX idx_leave_turns_position
ON leave_turns (bid_year_id, area_id, round_number, bid_order);

-- A line that was won in a round, or given by an override. A null code gives the crew's back.
CREATE TABLE line_changes (
    id INTEGER CONSTRAINT line_changes_pk PRIMARY KEY AUTOINCREMENT,
    bid_year_id INTEGER NOT NULL,
    event_number INTEGER NOT NULL,
    user_id INTEGER NOT NULL,
    area_id INTEGER NOT NULL,
    pool TEXT NOT NULL,
    line_code TEXT,
    round_number INTEGER,
    takes_seat INTEGER NOT NULL,
    reason TEXT,
    CONSTRAINT line_changes_event_unique UNIQUE (bid_year_id, event_number),
    CONSTRAINT line_changes_event_fk
    FOREIGN KEY (bid_year_id, event_number) REFERENCES audit_events (bid_year_id, sequence_number),
    CONSTRAINT line_changes_user_fk
    FOREIGN KEY (bid_year_id, user_id) REFERENCES users (bid_year_id, id),
    CONSTRAINT line_changes_area_fk
    FOREIGN KEY (bid_year_id, area_id) REFERENCES areas (bid_year_id, id),
    CONSTRAINT line_changes_id_valid CHECK (id > 0),
    CONSTRAINT line_changes_takes_seat_valid CHECK (takes_seat IN (0, 1)),
    CONSTRAINT line_changes_reason_valid CHECK (
        (round_number IS NULL) = (reason IS NOT NULL)
        AND length(trim(reason)) BETWEEN 10 AND 2000
    ),
    CONSTRAINT line_changes_pool_valid CHECK (length(pool) <= 64),
    CONSTRAINT line_changes_line_code_valid CHECK (length(line_code) <= 64)
) STRICT;

CREATE INDEX idx_line_changes_user ON line_changes (bid_year_id, user_id, event_number);

CREATE INDEX idx_line_changes_line ON line_changes (bid_year_id, area_id, line_code);

-- A pool given by an override. A null gives the user type's back.
CREATE TABLE pool_changes (
    id INTEGER CONSTRAINT pool_changes_pk PRIMARY KEY AUTOINCREMENT,
    bid_year_id INTEGER NOT NULL,
    event_number INTEGER NOT NULL,
    user_id INTEGER NOT NULL,
    pool TEXT,
    reason TEXT NOT NULL,
    CONSTRAINT pool_changes_event_unique UNIQUE (bid_year_id, event_number),
    CONSTRAINT pool_changes_event_fk
    FOREIGN KEY (bid_year_id, event_number) REFERENCES audit_events (bid_year_id, sequence_number),
    CONSTRAINT pool_changes_user_fk
    FOREIGN KEY (bid_year_id, user_id) REFERENCES users (bid_year_id, id),
    CONSTRAINT pool_changes_id_valid CHECK (id > 0),
    CONSTRAINT pool_changes_reason_valid CHECK (length(trim(reason)) BETWEEN 10 AND 2000),
    CONSTRAINT pool_changes_pool_valid CHECK (length(pool) <= 64)
) STRICT;

CREATE INDEX idx_pool_changes_user ON pool_changes (bid_year_id, user_id, event_number);

-- Hours that were given. A null accrued is computed from the service date.
CREATE TABLE balance_changes (
    id INTEGER CONSTRAINT balance_changes_pk PRIMARY KEY AUTOINCREMENT,
    bid_year_id INTEGER NOT NULL,
    event_number INTEGER NOT NULL,
    user_id INTEGER NOT NULL,
    accrued REAL,
    carried REAL NOT NULL,
    CONSTRAINT balance_changes_user_unique UNIQUE (bid_year_id, user_id, event_number),
    CONSTRAINT balance_changes_event_fk
    FOREIGN KEY (bid_year_id, event_number) REFERENCES audit_events (bid_year_id, sequence_number),
    CONSTRAINT balance_changes_user_fk
    FOREIGN KEY (bid_year_id, user_id) REFERENCES users (bid_year_id, id),
    CONSTRAINT balance_changes_id_valid CHECK (id > 0),
    CONSTRAINT balance_changes_accrued_valid CHECK (
        accrued BETWEEN 0 AND 9999 AND accrued * 4 = round(accrued * 4)
    ),
    CONSTRAINT balance_changes_carried_valid CHECK (
        carried BETWEEN -9999 AND 9999 AND carried * 4 = round(carried * 4)
    )
) STRICT;

-- Each day of leave, with the area, pool, crew and hours as they then were. It counts only once a
-- row of leave_awards has sealed it.
CREATE TABLE leave_days (
    id INTEGER CONSTRAINT leave_days_pk PRIMARY KEY AUTOINCREMENT,
    bid_year_id INTEGER NOT NULL,
    event_number INTEGER NOT NULL,
    user_id INTEGER NOT NULL,
    day TEXT NOT NULL,
    area_id INTEGER NOT NULL,
    pool TEXT NOT NULL,
    crew INTEGER,
    -- 0 for a free holiday.
    hours REAL NOT NULL,
    is_holiday INTEGER NOT NULL,
    -- Which of the bid's runs or weeks it is in.
    group_number INTEGER NOT NULL,
    CONSTRAINT leave_days_day_unique UNIQUE (bid_year_id, event_number, day),
    CONSTRAINT leave_days_event_fk
    FOREIGN KEY (bid_year_id, event_number) REFERENCES audit_events (bid_year_id, sequence_number),
    CONSTRAINT leave_days_user_fk
    FOREIGN KEY (bid_year_id, user_id) REFERENCES users (bid_year_id, id),
    CONSTRAINT leave_days_area_fk
    FOREIGN KEY (bid_year_id, area_id) REFERENCES areas (bid_year_id, id),
    CONSTRAINT leave_days_id_valid CHECK (id > 0),
    CONSTRAINT leave_days_is_holiday_valid CHECK (is_holiday IN (0, 1)),
    CONSTRAINT leave_days_pool_valid CHECK (length(pool) <= 64)
) STRICT;

CREATE INDEX idx_leave_days_user ON leave_days (bid_year_id, user_id, day);

CREATE INDEX idx_leave_days_slot ON leave_days (area_id, pool, day, crew);

-- The seal on the days of one bid or grant. Its guards judge them all together.
CREATE TABLE leave_awards (
    id INTEGER CONSTRAINT leave_awards_pk PRIMARY KEY AUTOINCREMENT,
    bid_year_id INTEGER NOT NULL,
    event_number INTEGER NOT NULL,
    user_id INTEGER NOT NULL,
    -- Null for a grant, which needs a reason.
    round_number INTEGER,
    -- What it was judged by: the rules, the bidder's area and its latest round, their pool, crew
    -- and line.
    rules_number INTEGER NOT NULL,
    area_id INTEGER NOT NULL,
    area_round INTEGER NOT NULL,
    pool TEXT NOT NULL,
    crew INTEGER,
    line_number INTEGER NOT NULL,
    over_capacity INTEGER NOT NULL,
    reason TEXT,
    CONSTRAINT leave_awards_event_unique UNIQUE (bid_year_id, event_number),
    CONSTRAINT leave_awards_event_fk
    FOREIGN KEY (bid_year_id, event_number) REFERENCES audit_events (bid_year_id, sequence_number),
    CONSTRAINT leave_awards_user_fk
    FOREIGN KEY (bid_year_id, user_id) REFERENCES users (bid_year_id, id),
    CONSTRAINT leave_awards_id_valid CHECK (id > 0),
    CONSTRAINT leave_awards_over_capacity_valid CHECK (over_capacity IN (0, round_number IS NULL)),
    CONSTRAINT leave_awards_reason_valid CHECK (
        (round_number IS NULL) = (reason IS NOT NULL)
        AND length(trim(reason)) BETWEEN 10 AND 2000
    ),
    CONSTRAINT leave_awards_pool_valid CHECK (length(pool) <= 64)
) STRICT;

-- A day that was given back. award_number is the event_number of its row in leave_days.
CREATE TABLE leave_cancellations (
    id INTEGER CONSTRAINT leave_cancellations_pk PRIMARY KEY AUTOINCREMENT,
    bid_year_id INTEGER NOT NULL,
    event_number INTEGER NOT NULL,
    user_id INTEGER NOT NULL,
    award_number INTEGER NOT NULL,
    day TEXT NOT NULL,
    reason TEXT NOT NULL,
    CONSTRAINT leave_cancellations_day_unique UNIQUE (bid_year_id, award_number, day),
    CONSTRAINT leave_cancellations_event_fk
    FOREIGN KEY (bid_year_id, event_number) REFERENCES audit_events (bid_year_id, sequence_number),
    CONSTRAINT leave_cancellations_user_fk
    FOREIGN KEY (bid_year_id, user_id) REFERENCES users (bid_year_id, id),
    CONSTRAINT leave_cancellations_id_valid CHECK (id > 0),
    CONSTRAINT leave_cancellations_reason_valid CHECK (length(trim(reason)) BETWEEN 10 AND 2000)
) STRICT;

-- A ranked wish: a line, or a range of days. Ranges of one rank are wished for together.
CREATE TABLE wishes (
    id INTEGER CONSTRAINT wishes_pk PRIMARY KEY AUTOINCREMENT,
    bid_year_id INTEGER NOT NULL,
    event_number INTEGER NOT NULL,
    user_id INTEGER NOT NULL,
    round_number INTEGER NOT NULL,
    wish_rank INTEGER NOT NULL,
    line_code TEXT,
    first_day TEXT,
    last_day TEXT,
    CONSTRAINT wishes_event_fk
    FOREIGN KEY (bid_year_id, event_number) REFERENCES audit_events (bid_year_id, sequence_number),
    CONSTRAINT wishes_user_fk FOREIGN KEY (bid_year_id, user_id) REFERENCES users (bid_year_id, id),
    CONSTRAINT wishes_id_valid CHECK (id > 0),
    CONSTRAINT wishes_wish_rank_valid CHECK (wish_rank BETWEEN 1 AND 200),
    CONSTRAINT wishes_first_day_valid CHECK (
        first_day IS date(first_day, '+0 days') AND first_day > '1'
    ),
    CONSTRAINT wishes_last_day_valid CHECK (
        last_day IS date(last_day, '+0 days') AND last_day > '1'
    ),
    CONSTRAINT wishes_kind_valid CHECK (
        (line_code IS NULL) = (first_day IS NOT NULL) AND (first_day IS NULL) = (last_day IS NULL)
        AND julianday(last_day) - julianday(first_day) BETWEEN 0 AND 399
    ),
    CONSTRAINT wishes_line_code_valid CHECK (length(line_code) <= 64)
) STRICT;

CREATE INDEX idx_wishes_list ON wishes (bid_year_id, user_id, round_number, event_number);

-- The seal on one bidder's wishes for a round; or, with is_spent, word that none could be granted.
CREATE TABLE wish_lists (
    id INTEGER CONSTRAINT wish_lists_pk PRIMARY KEY AUTOINCREMENT,
    bid_year_id INTEGER NOT NULL,
    event_number INTEGER NOT NULL,
    user_id INTEGER NOT NULL,
    round_number INTEGER NOT NULL,
    is_spent INTEGER NOT NULL,
    CONSTRAINT wish_lists_user_unique UNIQUE (bid_year_id, user_id, round_number, event_number),
    CONSTRAINT wish_lists_event_fk
    FOREIGN KEY (bid_year_id, event_number) REFERENCES audit_events (bid_year_id, sequence_number),
    CONSTRAINT wish_lists_user_fk
    FOREIGN KEY (bid_year_id, user_id) REFERENCES users (bid_year_id, id),
    CONSTRAINT wish_lists_id_valid CHECK (id > 0),
    CONSTRAINT wish_lists_is_spent_valid CHECK (is_spent IN (0, 1))
) STRICT;
