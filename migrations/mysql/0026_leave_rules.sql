-- transactional: false

-- A facility's leave rules, as rows. They are never changed: each setting of the rules adds a whole
-- new set, and the newest is in force.
-- Every row of the leave tables cites its event by event_number, which is the event's
-- sequence_number. So the same column says why a row exists, and which of two came first.

-- One row for each setting of the rules. It is inserted last, and seals the rows below: without it
-- they count for nothing.
CREATE TABLE IF NOT EXISTS leave_rules (
    id BIGINT NOT NULL AUTO_INCREMENT,
    bid_year_id BIGINT NOT NULL,
    event_number BIGINT NOT NULL,
    first_day DATE NOT NULL,
    last_day DATE NOT NULL,
    pay_periods INT NOT NULL,
    in_lieu VARCHAR(16) NOT NULL,
    round_balance_up_to DOUBLE,
    PRIMARY KEY (id),
    CONSTRAINT leave_rules_event_unique UNIQUE (bid_year_id, event_number),
    CONSTRAINT leave_rules_event_fk
    FOREIGN KEY (bid_year_id, event_number) REFERENCES audit_events (bid_year_id, sequence_number),
    CONSTRAINT leave_rules_first_day_valid CHECK (
        least(year(first_day), month(first_day), day(first_day)) > 0
    ),
    CONSTRAINT leave_rules_last_day_valid CHECK (datediff(last_day, first_day) BETWEEN 0 AND 399),
    CONSTRAINT leave_rules_in_lieu_valid CHECK (
        cast(in_lieu AS BINARY) IN ('none', 'federal', 'natca')
    ),
    CONSTRAINT leave_rules_round_balance_up_to_valid CHECK (
        round_balance_up_to > 0 AND round_balance_up_to * 4 = round(round_balance_up_to * 4)
    )
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

-- Each day of the leave year.
CREATE TABLE IF NOT EXISTS leave_calendar (
    id BIGINT NOT NULL AUTO_INCREMENT,
    bid_year_id BIGINT NOT NULL,
    event_number BIGINT NOT NULL,
    day DATE NOT NULL,
    -- 0 on the first day.
    day_number INT NOT NULL,
    weekday VARCHAR(3) NOT NULL,
    -- From 1, on the first day of each whole period. Otherwise null.
    pay_period INT,
    holiday VARCHAR(200),
    PRIMARY KEY (id),
    CONSTRAINT leave_calendar_day_unique UNIQUE (bid_year_id, event_number, day),
    KEY idx_leave_calendar_period (bid_year_id, event_number, pay_period),
    CONSTRAINT leave_calendar_event_fk
    FOREIGN KEY (bid_year_id, event_number) REFERENCES audit_events (bid_year_id, sequence_number),
    CONSTRAINT leave_calendar_day_valid CHECK (least(year(day), month(day), day(day)) > 0),
    CONSTRAINT leave_calendar_weekday_valid CHECK (
        cast(weekday AS BINARY) IN ('mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun')
    ),
    CONSTRAINT leave_calendar_holiday_valid CHECK (char_length(holiday) <= 200)
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

-- Pools have separate slots. Main is always one of them.
CREATE TABLE IF NOT EXISTS leave_pools (
    id BIGINT NOT NULL AUTO_INCREMENT,
    bid_year_id BIGINT NOT NULL,
    event_number BIGINT NOT NULL,
    pool VARCHAR(64) NOT NULL,
    PRIMARY KEY (id),
    CONSTRAINT leave_pools_pool_unique UNIQUE (bid_year_id, event_number, pool),
    CONSTRAINT leave_pools_event_fk
    FOREIGN KEY (bid_year_id, event_number) REFERENCES audit_events (bid_year_id, sequence_number),
    CONSTRAINT leave_pools_pool_valid CHECK (char_length(pool) <= 64)
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

-- The user types that are not in Main.
CREATE TABLE IF NOT EXISTS leave_pool_types (
    id BIGINT NOT NULL AUTO_INCREMENT,
    bid_year_id BIGINT NOT NULL,
    event_number BIGINT NOT NULL,
    user_type VARCHAR(64) NOT NULL,
    pool VARCHAR(64) NOT NULL,
    PRIMARY KEY (id),
    CONSTRAINT leave_pool_types_type_unique UNIQUE (bid_year_id, event_number, user_type),
    CONSTRAINT leave_pool_types_event_fk
    FOREIGN KEY (bid_year_id, event_number) REFERENCES audit_events (bid_year_id, sequence_number),
    CONSTRAINT leave_pool_types_user_type_valid CHECK (char_length(user_type) <= 64),
    CONSTRAINT leave_pool_types_pool_valid CHECK (char_length(pool) <= 64)
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

-- How many may be off on a day. A null narrows nothing, and the last row that matches counts.
CREATE TABLE IF NOT EXISTS leave_slots (
    id BIGINT NOT NULL AUTO_INCREMENT,
    bid_year_id BIGINT NOT NULL,
    event_number BIGINT NOT NULL,
    slot_number INT NOT NULL,
    area_id BIGINT,
    pool VARCHAR(64),
    -- Lists, as '1,2' and 'fri,sat'.
    rounds VARCHAR(64),
    weekdays VARCHAR(32),
    from_day DATE,
    to_day DATE,
    per_day INT NOT NULL,
    per_crew INT,
    PRIMARY KEY (id),
    CONSTRAINT leave_slots_number_unique UNIQUE (bid_year_id, event_number, slot_number),
    CONSTRAINT leave_slots_event_fk
    FOREIGN KEY (bid_year_id, event_number) REFERENCES audit_events (bid_year_id, sequence_number),
    CONSTRAINT leave_slots_area_fk
    FOREIGN KEY (bid_year_id, area_id) REFERENCES areas (bid_year_id, id),
    CONSTRAINT leave_slots_per_day_valid CHECK (per_day >= 0),
    CONSTRAINT leave_slots_per_crew_valid CHECK (per_crew >= 0),
    CONSTRAINT leave_slots_pool_valid CHECK (char_length(pool) <= 64),
    CONSTRAINT leave_slots_rounds_valid CHECK (char_length(rounds) <= 64),
    CONSTRAINT leave_slots_weekdays_valid CHECK (char_length(weekdays) <= 32)
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

-- The patterns of work. Line 0 has no code: it is worked by those who have no other.
CREATE TABLE IF NOT EXISTS leave_lines (
    id BIGINT NOT NULL AUTO_INCREMENT,
    bid_year_id BIGINT NOT NULL,
    event_number BIGINT NOT NULL,
    line_number INT NOT NULL,
    code VARCHAR(64),
    area_id BIGINT,
    pool VARCHAR(64),
    -- A list, as '1,2'.
    crews VARCHAR(2000),
    seats INT NOT NULL,
    cycle_days INT NOT NULL,
    PRIMARY KEY (id),
    CONSTRAINT leave_lines_number_unique UNIQUE (bid_year_id, event_number, line_number),
    KEY idx_leave_lines_code (bid_year_id, event_number, code),
    CONSTRAINT leave_lines_event_fk
    FOREIGN KEY (bid_year_id, event_number) REFERENCES audit_events (bid_year_id, sequence_number),
    CONSTRAINT leave_lines_area_fk
    FOREIGN KEY (bid_year_id, area_id) REFERENCES areas (bid_year_id, id),
    CONSTRAINT leave_lines_seats_valid CHECK (seats >= 0),
    CONSTRAINT leave_lines_cycle_days_valid CHECK (cycle_days >= 1),
    CONSTRAINT leave_lines_code_valid CHECK (char_length(code) <= 64),
    CONSTRAINT leave_lines_pool_valid CHECK (char_length(pool) <= 64),
    CONSTRAINT leave_lines_crews_valid CHECK (char_length(crews) <= 2000)
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

-- The workdays of each line's cycle, which repeats from the first day of the leave year.
CREATE TABLE IF NOT EXISTS leave_line_hours (
    id BIGINT NOT NULL AUTO_INCREMENT,
    bid_year_id BIGINT NOT NULL,
    event_number BIGINT NOT NULL,
    line_number INT NOT NULL,
    cycle_day INT NOT NULL,
    hours DOUBLE NOT NULL,
    PRIMARY KEY (id),
    CONSTRAINT leave_line_hours_day_unique
    UNIQUE (bid_year_id, event_number, line_number, cycle_day),
    CONSTRAINT leave_line_hours_event_fk
    FOREIGN KEY (bid_year_id, event_number) REFERENCES audit_events (bid_year_id, sequence_number),
    CONSTRAINT leave_line_hours_hours_valid CHECK (
        hours BETWEEN 0.25 AND 48 AND hours * 4 = round(hours * 4)
    )
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

-- Each line's own holidays: those on its workdays, and those that it has in lieu.
CREATE TABLE IF NOT EXISTS leave_line_holidays (
    id BIGINT NOT NULL AUTO_INCREMENT,
    bid_year_id BIGINT NOT NULL,
    event_number BIGINT NOT NULL,
    line_number INT NOT NULL,
    day DATE NOT NULL,
    PRIMARY KEY (id),
    CONSTRAINT leave_line_holidays_day_unique UNIQUE (bid_year_id, event_number, line_number, day),
    CONSTRAINT leave_line_holidays_event_fk
    FOREIGN KEY (bid_year_id, event_number) REFERENCES audit_events (bid_year_id, sequence_number)
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

-- What each round awards, and its limits. A null is no limit.
CREATE TABLE IF NOT EXISTS leave_rounds (
    id BIGINT NOT NULL AUTO_INCREMENT,
    bid_year_id BIGINT NOT NULL,
    event_number BIGINT NOT NULL,
    round_number INT NOT NULL,
    name VARCHAR(200) NOT NULL,
    awards VARCHAR(16) NOT NULL,
    max_days INT,
    max_hours DOUBLE,
    max_holidays INT,
    max_groups INT,
    group_kind VARCHAR(16) NOT NULL,
    min_run INT NOT NULL,
    max_run INT,
    balance VARCHAR(32) NOT NULL,
    holidays VARCHAR(16) NOT NULL,
    late_bids BOOLEAN NOT NULL,
    PRIMARY KEY (id),
    CONSTRAINT leave_rounds_number_unique UNIQUE (bid_year_id, event_number, round_number),
    CONSTRAINT leave_rounds_event_fk
    FOREIGN KEY (bid_year_id, event_number) REFERENCES audit_events (bid_year_id, sequence_number),
    CONSTRAINT leave_rounds_round_number_valid CHECK (round_number BETWEEN 1 AND 20),
    CONSTRAINT leave_rounds_awards_valid CHECK (
        cast(awards AS BINARY) IN ('leave', 'line', 'both')
    ),
    CONSTRAINT leave_rounds_group_kind_valid CHECK (cast(group_kind AS BINARY) IN ('run', 'week')),
    CONSTRAINT leave_rounds_balance_valid CHECK (
        cast(balance AS BINARY) IN ('none', 'accrued', 'accrued and carried')
    ),
    CONSTRAINT leave_rounds_holidays_valid CHECK (cast(holidays AS BINARY) IN ('charged', 'free')),
    CONSTRAINT leave_rounds_late_bids_valid CHECK (late_bids IN (0, 1)),
    CONSTRAINT leave_rounds_name_valid CHECK (char_length(name) <= 200)
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;
