-- transactional: false

-- What happens in the bidding. Rows are only ever added: a later one takes the place of an earlier.

-- Each opening and closing of an area's round.
CREATE TABLE IF NOT EXISTS round_steps (
    id BIGINT NOT NULL AUTO_INCREMENT,
    bid_year_id BIGINT NOT NULL,
    event_number BIGINT NOT NULL,
    area_id BIGINT NOT NULL,
    round_number INT NOT NULL,
    step VARCHAR(16) NOT NULL,
    PRIMARY KEY (id),
    CONSTRAINT round_steps_step_unique UNIQUE (bid_year_id, area_id, round_number, step),
    CONSTRAINT round_steps_event_fk
    FOREIGN KEY (bid_year_id, event_number) REFERENCES audit_events (bid_year_id, sequence_number),
    CONSTRAINT round_steps_area_fk
    FOREIGN KEY (bid_year_id, area_id) REFERENCES areas (bid_year_id, id),
    CONSTRAINT round_steps_step_valid CHECK (cast(step AS BINARY) IN ('opened', 'closed'))
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

-- A bidder is waiting until they have a row here. One who was skipped may add a late bid.
CREATE TABLE IF NOT EXISTS leave_turns (
    id BIGINT NOT NULL AUTO_INCREMENT,
    bid_year_id BIGINT NOT NULL,
    event_number BIGINT NOT NULL,
    user_id BIGINT NOT NULL,
    round_number INT NOT NULL,
    -- Where they then stood, and whether nobody ahead was waiting. Only a skip may be out of turn.
    area_id BIGINT NOT NULL,
    bid_order INT NOT NULL,
    in_turn BOOLEAN NOT NULL,
    outcome VARCHAR(16) NOT NULL,
    -- When they stopped holding up their juniors. It may be before the event: a window's end.
    ended_at DATETIME(6) NOT NULL,
    reason VARCHAR(2000),
    PRIMARY KEY (id),
    CONSTRAINT leave_turns_outcome_unique UNIQUE (bid_year_id, user_id, round_number, outcome),
    CONSTRAINT leave_turns_event_unique UNIQUE (bid_year_id, event_number),
    KEY idx_leave_turns_position (bid_year_id, area_id, round_number, bid_order),
    CONSTRAINT leave_turns_event_fk
    FOREIGN KEY (bid_year_id, event_number) REFERENCES audit_events (bid_year_id, sequence_number),
    CONSTRAINT leave_turns_user_fk
    FOREIGN KEY (bid_year_id, user_id) REFERENCES users (bid_year_id, id),
    CONSTRAINT leave_turns_in_turn_valid CHECK (in_turn IN (0, 1)),
    CONSTRAINT leave_turns_outcome_valid CHECK (
        cast(outcome AS BINARY) IN ('bid', 'passed', 'skipped')
    ),
    CONSTRAINT leave_turns_ended_at_valid CHECK (
        least(year(ended_at), month(ended_at), day(ended_at)) > 0
    ),
    CONSTRAINT leave_turns_reason_valid CHECK (
        (outcome = 'skipped') = (reason IS NOT NULL)
        AND char_length(trim(reason)) BETWEEN 10 AND 2000
    )
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

-- A line that was won in a round, or given by an override. A null code gives the crew's back.
CREATE TABLE IF NOT EXISTS line_changes (
    id BIGINT NOT NULL AUTO_INCREMENT,
    bid_year_id BIGINT NOT NULL,
    event_number BIGINT NOT NULL,
    user_id BIGINT NOT NULL,
    area_id BIGINT NOT NULL,
    pool VARCHAR(64) NOT NULL,
    line_code VARCHAR(64),
    round_number INT,
    takes_seat BOOLEAN NOT NULL,
    reason VARCHAR(2000),
    PRIMARY KEY (id),
    CONSTRAINT line_changes_event_unique UNIQUE (bid_year_id, event_number),
    KEY idx_line_changes_user (bid_year_id, user_id, event_number),
    KEY idx_line_changes_line (bid_year_id, area_id, line_code),
    CONSTRAINT line_changes_event_fk
    FOREIGN KEY (bid_year_id, event_number) REFERENCES audit_events (bid_year_id, sequence_number),
    CONSTRAINT line_changes_user_fk
    FOREIGN KEY (bid_year_id, user_id) REFERENCES users (bid_year_id, id),
    CONSTRAINT line_changes_area_fk
    FOREIGN KEY (bid_year_id, area_id) REFERENCES areas (bid_year_id, id),
    CONSTRAINT line_changes_takes_seat_valid CHECK (takes_seat IN (0, 1)),
    CONSTRAINT line_changes_reason_valid CHECK (
        (round_number IS NULL) = (reason IS NOT NULL)
        AND char_length(trim(reason)) BETWEEN 10 AND 2000
    ),
    CONSTRAINT line_changes_pool_valid CHECK (char_length(pool) <= 64),
    CONSTRAINT line_changes_line_code_valid CHECK (char_length(line_code) <= 64)
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

-- A pool given by an override. A null gives the user type's back.
CREATE TABLE IF NOT EXISTS pool_changes (
    id BIGINT NOT NULL AUTO_INCREMENT,
    bid_year_id BIGINT NOT NULL,
    event_number BIGINT NOT NULL,
    user_id BIGINT NOT NULL,
    pool VARCHAR(64),
    reason VARCHAR(2000) NOT NULL,
    PRIMARY KEY (id),
    CONSTRAINT pool_changes_event_unique UNIQUE (bid_year_id, event_number),
    KEY idx_pool_changes_user (bid_year_id, user_id, event_number),
    CONSTRAINT pool_changes_event_fk
    FOREIGN KEY (bid_year_id, event_number) REFERENCES audit_events (bid_year_id, sequence_number),
    CONSTRAINT pool_changes_user_fk
    FOREIGN KEY (bid_year_id, user_id) REFERENCES users (bid_year_id, id),
    CONSTRAINT pool_changes_reason_valid CHECK (char_length(trim(reason)) BETWEEN 10 AND 2000),
    CONSTRAINT pool_changes_pool_valid CHECK (char_length(pool) <= 64)
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

-- Hours that were given. A null accrued is computed from the service date.
CREATE TABLE IF NOT EXISTS balance_changes (
    id BIGINT NOT NULL AUTO_INCREMENT,
    bid_year_id BIGINT NOT NULL,
    event_number BIGINT NOT NULL,
    user_id BIGINT NOT NULL,
    accrued DOUBLE,
    carried DOUBLE NOT NULL,
    PRIMARY KEY (id),
    CONSTRAINT balance_changes_user_unique UNIQUE (bid_year_id, user_id, event_number),
    CONSTRAINT balance_changes_event_fk
    FOREIGN KEY (bid_year_id, event_number) REFERENCES audit_events (bid_year_id, sequence_number),
    CONSTRAINT balance_changes_user_fk
    FOREIGN KEY (bid_year_id, user_id) REFERENCES users (bid_year_id, id),
    CONSTRAINT balance_changes_accrued_valid CHECK (
        accrued BETWEEN 0 AND 9999 AND accrued * 4 = round(accrued * 4)
    ),
    CONSTRAINT balance_changes_carried_valid CHECK (
        carried BETWEEN -9999 AND 9999 AND carried * 4 = round(carried * 4)
    )
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

-- Each day of leave, with the area, pool, crew and hours as they then were. It counts only once a
-- row of leave_awards has sealed it.
CREATE TABLE IF NOT EXISTS leave_days (
    id BIGINT NOT NULL AUTO_INCREMENT,
    bid_year_id BIGINT NOT NULL,
    event_number BIGINT NOT NULL,
    user_id BIGINT NOT NULL,
    day DATE NOT NULL,
    area_id BIGINT NOT NULL,
    pool VARCHAR(64) NOT NULL,
    crew INT,
    -- 0 for a free holiday.
    hours DOUBLE NOT NULL,
    is_holiday BOOLEAN NOT NULL,
    -- Which of the bid's runs or weeks it is in.
    group_number INT NOT NULL,
    PRIMARY KEY (id),
    CONSTRAINT leave_days_day_unique UNIQUE (bid_year_id, event_number, day),
    KEY idx_leave_days_user (bid_year_id, user_id, day),
    KEY idx_leave_days_slot (area_id, pool, day, crew),
    CONSTRAINT leave_days_event_fk
    FOREIGN KEY (bid_year_id, event_number) REFERENCES audit_events (bid_year_id, sequence_number),
    CONSTRAINT leave_days_user_fk
    FOREIGN KEY (bid_year_id, user_id) REFERENCES users (bid_year_id, id),
    CONSTRAINT leave_days_area_fk
    FOREIGN KEY (bid_year_id, area_id) REFERENCES areas (bid_year_id, id),
    CONSTRAINT leave_days_is_holiday_valid CHECK (is_holiday IN (0, 1)),
    CONSTRAINT leave_days_pool_valid CHECK (char_length(pool) <= 64)
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

-- The seal on the days of one bid or grant. Its guards judge them all together.
CREATE TABLE IF NOT EXISTS leave_awards (
    id BIGINT NOT NULL AUTO_INCREMENT,
    bid_year_id BIGINT NOT NULL,
    event_number BIGINT NOT NULL,
    user_id BIGINT NOT NULL,
    -- Null for a grant, which needs a reason.
    round_number INT,
    -- What it was judged by: the rules, the bidder's area and its latest round, their pool, crew
    -- and line.
    rules_number BIGINT NOT NULL,
    area_id BIGINT NOT NULL,
    area_round INT NOT NULL,
    pool VARCHAR(64) NOT NULL,
    crew INT,
    line_number INT NOT NULL,
    over_capacity BOOLEAN NOT NULL,
    reason VARCHAR(2000),
    PRIMARY KEY (id),
    CONSTRAINT leave_awards_event_unique UNIQUE (bid_year_id, event_number),
    CONSTRAINT leave_awards_event_fk
    FOREIGN KEY (bid_year_id, event_number) REFERENCES audit_events (bid_year_id, sequence_number),
    CONSTRAINT leave_awards_user_fk
    FOREIGN KEY (bid_year_id, user_id) REFERENCES users (bid_year_id, id),
    CONSTRAINT leave_awards_over_capacity_valid CHECK (over_capacity IN (0, round_number IS NULL)),
    CONSTRAINT leave_awards_reason_valid CHECK (
        (round_number IS NULL) = (reason IS NOT NULL)
        AND char_length(trim(reason)) BETWEEN 10 AND 2000
    ),
    CONSTRAINT leave_awards_pool_valid CHECK (char_length(pool) <= 64)
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

-- A day that was given back. award_number is the event_number of its row in leave_days.
CREATE TABLE IF NOT EXISTS leave_cancellations (
    id BIGINT NOT NULL AUTO_INCREMENT,
    bid_year_id BIGINT NOT NULL,
    event_number BIGINT NOT NULL,
    user_id BIGINT NOT NULL,
    award_number BIGINT NOT NULL,
    day DATE NOT NULL,
    reason VARCHAR(2000) NOT NULL,
    PRIMARY KEY (id),
    CONSTRAINT leave_cancellations_day_unique UNIQUE (bid_year_id, award_number, day),
    CONSTRAINT leave_cancellations_event_fk
    FOREIGN KEY (bid_year_id, event_number) REFERENCES audit_events (bid_year_id, sequence_number),
    CONSTRAINT leave_cancellations_user_fk
    FOREIGN KEY (bid_year_id, user_id) REFERENCES users (bid_year_id, id),
    CONSTRAINT leave_cancellations_reason_valid CHECK (
        char_length(trim(reason)) BETWEEN 10 AND 2000
    )
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

-- A ranked wish: a line, or a range of days. Ranges of one rank are wished for together.
CREATE TABLE IF NOT EXISTS wishes (
    id BIGINT NOT NULL AUTO_INCREMENT,
    bid_year_id BIGINT NOT NULL,
    event_number BIGINT NOT NULL,
    user_id BIGINT NOT NULL,
    round_number INT NOT NULL,
    wish_rank INT NOT NULL,
    line_code VARCHAR(64),
    first_day DATE,
    last_day DATE,
    PRIMARY KEY (id),
    KEY idx_wishes_list (bid_year_id, user_id, round_number, event_number),
    CONSTRAINT wishes_event_fk
    FOREIGN KEY (bid_year_id, event_number) REFERENCES audit_events (bid_year_id, sequence_number),
    CONSTRAINT wishes_user_fk FOREIGN KEY (bid_year_id, user_id) REFERENCES users (bid_year_id, id),
    CONSTRAINT wishes_wish_rank_valid CHECK (wish_rank BETWEEN 1 AND 200),
    CONSTRAINT wishes_first_day_valid CHECK (
        least(year(first_day), month(first_day), day(first_day)) > 0
    ),
    CONSTRAINT wishes_last_day_valid CHECK (
        least(year(last_day), month(last_day), day(last_day)) > 0
    ),
    CONSTRAINT wishes_kind_valid CHECK (
        (line_code IS NULL) = (first_day IS NOT NULL) AND (first_day IS NULL) = (last_day IS NULL)
        AND datediff(last_day, first_day) BETWEEN 0 AND 399
    ),
    CONSTRAINT wishes_line_code_valid CHECK (char_length(line_code) <= 64)
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

-- The seal on one bidder's wishes for a round; or, with is_spent, word that none could be granted.
CREATE TABLE IF NOT EXISTS wish_lists (
    id BIGINT NOT NULL AUTO_INCREMENT,
    bid_year_id BIGINT NOT NULL,
    event_number BIGINT NOT NULL,
    user_id BIGINT NOT NULL,
    round_number INT NOT NULL,
    is_spent BOOLEAN NOT NULL,
    PRIMARY KEY (id),
    CONSTRAINT wish_lists_user_unique UNIQUE (bid_year_id, user_id, round_number, event_number),
    CONSTRAINT wish_lists_event_fk
    FOREIGN KEY (bid_year_id, event_number) REFERENCES audit_events (bid_year_id, sequence_number),
    CONSTRAINT wish_lists_user_fk
    FOREIGN KEY (bid_year_id, user_id) REFERENCES users (bid_year_id, id),
    CONSTRAINT wish_lists_is_spent_valid CHECK (is_spent IN (0, 1))
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;
