-- Written by `make generate` from migrations/ and sql/. Do not edit.

-- ==== Table bid_years ====

-- One row a bid year. Times are UTC.
CREATE TABLE bid_years (
    id BIGINT NOT NULL AUTO_INCREMENT,
    year INT NOT NULL,
    label VARCHAR(200),
    start_date DATE,
    pay_periods INT,
    bootstrap_complete BOOLEAN NOT NULL DEFAULT 0,
    lifecycle_state VARCHAR(32) NOT NULL DEFAULT 'Draft',
    -- Every action bumps this first, which puts the year's writers in line.
    revision BIGINT NOT NULL DEFAULT 0,
    created_at DATETIME(6) NOT NULL DEFAULT (utc_timestamp(6)),
    updated_at DATETIME(6) NOT NULL DEFAULT (utc_timestamp(6)),
    -- Stands in for a partial index: at most one year is active.
    active_marker INT
    AS (nullif(lifecycle_state = 'BiddingActive' AND voided_at IS NULL, 0)) STORED INVISIBLE,
    -- Stable names. Both columns are filled for existing years as they are added.
    -- MySQL has no ADD COLUMN IF NOT EXISTS, so the statement runs only while its column is
    -- missing.
    canonical_address VARCHAR(16) GENERATED ALWAYS AS (concat(year)) VIRTUAL,
    canonical_address_format_version VARCHAR(32)
    NOT NULL DEFAULT 'canonical-address-v1',
    -- What standing a year's data has: 'draft' while it is built, 'enacted' from the lock on.
    authority VARCHAR(16) DEFAULT 'draft',
    -- A year can be void, and then holds neither its number nor the place of the active year.
    voided_at DATETIME(6),
    live_year INT AS (CASE WHEN voided_at IS NULL THEN year END) STORED,
    PRIMARY KEY (id),
    CONSTRAINT bid_years_active_unique UNIQUE (active_marker),
    CONSTRAINT bid_years_year_valid CHECK (year BETWEEN 1900 AND 2200),
    CONSTRAINT bid_years_label_valid CHECK (char_length(label) >= 1),
    -- A lax sql_mode lets 2027-00-00 into a DATE.
    CONSTRAINT bid_years_start_date_valid CHECK (
        least(year(start_date), month(start_date), day(start_date)) > 0
    ),
    CONSTRAINT bid_years_pay_periods_valid CHECK (pay_periods IN (26, 27)),
    CONSTRAINT bid_years_bootstrap_complete_valid CHECK (bootstrap_complete IN (0, 1)),
    -- Even utf8mb4_bin ignores trailing spaces; bytes do not.
    CONSTRAINT bid_years_lifecycle_state_valid CHECK (
        cast(lifecycle_state AS BINARY) IN (
            'Draft', 'BootstrapComplete', 'Canonicalized', 'BiddingActive', 'BiddingClosed'
        )
    ),
    CONSTRAINT bid_years_year_unique UNIQUE (live_year),
    KEY idx_bid_years_year (year)
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

-- ==== Table audit_event_types ====

-- The kinds of event. Where one row of the permission matrix governs a kind, operation names it.
CREATE TABLE audit_event_types (
    id BIGINT NOT NULL AUTO_INCREMENT,
    code VARCHAR(64) NOT NULL,
    operation VARCHAR(64),
    PRIMARY KEY (id),
    CONSTRAINT audit_event_types_code_unique UNIQUE (code)
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

INSERT INTO audit_event_types (code, operation) VALUES
('BidYearCreated', NULL),
('BidYearUpdated', 'update_bid_year'),
('BidYearRolledOver', NULL),
('BootstrapMarkedComplete', 'mark_bootstrap_complete'),
('BootstrapMarkedIncomplete', 'mark_bootstrap_incomplete'),
('BidYearTransitionedToBootstrapComplete', NULL),
('BidYearTransitionedToCanonicalized', NULL),
('BidYearTransitionedToBiddingActive', NULL),
('BidYearTransitionedToBiddingClosed', NULL),
('AreaCreated', 'create_area'),
('AreaRenamed', 'rename_area'),
('AreaDeleted', 'delete_area'),
('UserCreated', 'create_user'),
('UserUpdated', NULL),
('UserDeleted', 'delete_user'),
('RosterImported', NULL),
('BidYearCanonicalized', NULL),
('BidOrderComputed', 'compute_bid_order'),
('BidWindowsComputed', 'compute_bid_windows'),
('UserAreaAssignmentOverridden', 'override'),
('UserCrewOverridden', 'override'),
('UserEligibilityOverridden', 'override'),
('UserBidOrderOverridden', 'override'),
('UserBidWindowOverridden', 'override'),
('UserBidWindowOverrideCleared', 'override'),
('AliasAdded', NULL),
('BidWindowsRescheduled', 'override'),
('UserSeniorityOverridden', 'override'),
('LeaveRulesSet', 'set_leave_rules'),
('LeaveBalancesSet', 'set_leave_balance'),
('WishesFiled', 'set_wishes'),
('WishesSpent', 'award_wishes'),
('RoundOpened', 'open_round'),
('RoundClosed', 'close_round'),
('BidPlaced', 'place_bid'),
('TurnPassed', 'pass_turn'),
('TurnSkipped', 'skip_turn'),
('LeaveGranted', 'grant_leave'),
('LeaveCancelled', 'cancel_leave'),
('UserLineOverridden', 'override'),
('UserPoolOverridden', 'override'),
('BidYearVoided', NULL);

-- ==== Table audit_events ====

-- The append-only record. sequence_number, not id, gives the order of a year's events.
CREATE TABLE audit_events (
    id BIGINT NOT NULL AUTO_INCREMENT,
    uuid CHAR(36) NOT NULL DEFAULT (uuid()),
    bid_year_id BIGINT NOT NULL,
    sequence_number BIGINT NOT NULL,
    event_type VARCHAR(64) NOT NULL,
    actor VARCHAR(200) NOT NULL,
    occurred_at DATETIME(6) NOT NULL DEFAULT (utc_timestamp(6)),
    -- No foreign key: the events of a deleted user stay.
    user_id BIGINT,
    idempotency_key VARCHAR(255),
    payload JSON NOT NULL,
    PRIMARY KEY (id),
    CONSTRAINT audit_events_uuid_unique UNIQUE (uuid),
    CONSTRAINT audit_events_sequence_unique UNIQUE (bid_year_id, sequence_number),
    CONSTRAINT audit_events_idempotency_key_unique UNIQUE (idempotency_key),
    CONSTRAINT audit_events_in_year_unique UNIQUE (bid_year_id, id),
    KEY idx_audit_events_type (bid_year_id, event_type, sequence_number),
    CONSTRAINT audit_events_year_fk FOREIGN KEY (bid_year_id) REFERENCES bid_years (id),
    CONSTRAINT audit_events_type_fk FOREIGN KEY (event_type) REFERENCES audit_event_types (code),
    -- The foreign key ignores trailing spaces.
    CONSTRAINT audit_events_event_type_valid CHECK (event_type NOT LIKE '% '),
    CONSTRAINT audit_events_actor_valid CHECK (trim(actor) <> ''),
    CONSTRAINT audit_events_occurred_at_valid CHECK (
        least(year(occurred_at), month(occurred_at), day(occurred_at)) > 0
    ),
    CONSTRAINT audit_events_payload_valid CHECK (json_type(payload) = 'OBJECT')
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

-- ==== Table user_types ====

-- The only place that defines a user type. Types belong to no year.
CREATE TABLE user_types (
    id BIGINT NOT NULL AUTO_INCREMENT,
    code VARCHAR(64) NOT NULL,
    name VARCHAR(200) NOT NULL,
    PRIMARY KEY (id),
    CONSTRAINT user_types_code_unique UNIQUE (code),
    CONSTRAINT user_types_code_valid CHECK (code <> '' AND code NOT REGEXP '^ | $'),
    CONSTRAINT user_types_name_valid CHECK (trim(name) <> '')
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

INSERT INTO user_types (code, name) VALUES
('CPC', 'Certified professional controller'),
('CPC-IT', 'Certified professional controller in training'),
('Dev-R', 'Developmental, radar position'),
('Dev-D', 'Developmental, radar associate position');

-- ==== Table areas ====

-- Each area bids apart. The system area, NO BID, holds the users who are not yet placed.
CREATE TABLE areas (
    id BIGINT NOT NULL AUTO_INCREMENT,
    bid_year_id BIGINT NOT NULL,
    code VARCHAR(64) NOT NULL,
    name VARCHAR(200),
    is_system BOOLEAN NOT NULL DEFAULT 0,
    created_at DATETIME(6) NOT NULL DEFAULT (utc_timestamp(6)),
    PRIMARY KEY (id),
    CONSTRAINT areas_code_unique UNIQUE (bid_year_id, code),
    CONSTRAINT areas_in_year_unique UNIQUE (bid_year_id, id),
    CONSTRAINT areas_year_fk FOREIGN KEY (bid_year_id) REFERENCES bid_years (id),
    CONSTRAINT areas_code_valid CHECK (
        code <> '' AND code NOT REGEXP '[a-z]|^[[:space:]]|[[:space:]]$'
    ),
    CONSTRAINT areas_name_valid CHECK (trim(name) <> ''),
    CONSTRAINT areas_is_system_valid CHECK (is_system = (code = 'NO BID'))
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

-- ==== Table users ====

-- The roster as it was built. Once the year is locked, the canonical tables say where people are.
CREATE TABLE users (
    id BIGINT NOT NULL AUTO_INCREMENT,
    bid_year_id BIGINT NOT NULL,
    initials VARCHAR(16) NOT NULL,
    name VARCHAR(200) NOT NULL,
    area_id BIGINT NOT NULL,
    crew INT,
    user_type VARCHAR(64),
    cumulative_bu_date DATE,
    bu_date DATE,
    eod_date DATE,
    scd_date DATE,
    lottery INT,
    excluded_from_bidding BOOLEAN NOT NULL DEFAULT 0,
    created_at DATETIME(6) NOT NULL DEFAULT (utc_timestamp(6)),
    PRIMARY KEY (id),
    CONSTRAINT users_initials_unique UNIQUE (bid_year_id, initials),
    CONSTRAINT users_in_year_unique UNIQUE (bid_year_id, id),
    KEY idx_users_area (bid_year_id, area_id),
    KEY idx_users_type (user_type),
    CONSTRAINT users_year_fk FOREIGN KEY (bid_year_id) REFERENCES bid_years (id),
    CONSTRAINT users_area_fk FOREIGN KEY (bid_year_id, area_id) REFERENCES areas (bid_year_id, id),
    CONSTRAINT users_type_fk FOREIGN KEY (user_type) REFERENCES user_types (code),
    CONSTRAINT users_initials_valid CHECK (initials <> '' AND initials NOT REGEXP '[a-z[:space:]]'),
    CONSTRAINT users_name_valid CHECK (trim(name) <> ''),
    CONSTRAINT users_crew_valid CHECK (crew >= 1),
    -- The foreign key ignores trailing spaces.
    CONSTRAINT users_user_type_valid CHECK (user_type NOT LIKE '% '),
    CONSTRAINT users_cumulative_bu_date_valid CHECK (
        least(year(cumulative_bu_date), month(cumulative_bu_date), day(cumulative_bu_date)) > 0
    ),
    CONSTRAINT users_bu_date_valid CHECK (
        least(year(bu_date), month(bu_date), day(bu_date)) > 0
    ),
    CONSTRAINT users_eod_date_valid CHECK (
        least(year(eod_date), month(eod_date), day(eod_date)) > 0
    ),
    CONSTRAINT users_scd_date_valid CHECK (
        least(year(scd_date), month(scd_date), day(scd_date)) > 0
    ),
    CONSTRAINT users_lottery_valid CHECK (lottery >= 0),
    CONSTRAINT users_excluded_from_bidding_valid CHECK (excluded_from_bidding IN (0, 1))
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

-- ==== Table canonical_area_membership ====

-- Who is in which area.
CREATE TABLE canonical_area_membership (
    id BIGINT NOT NULL AUTO_INCREMENT,
    bid_year_id BIGINT NOT NULL,
    user_id BIGINT NOT NULL,
    area_id BIGINT NOT NULL,
    audit_event_id BIGINT NOT NULL,
    last_event_id BIGINT,
    is_overridden BOOLEAN NOT NULL DEFAULT 0,
    override_reason VARCHAR(2000),
    PRIMARY KEY (id),
    UNIQUE KEY idx_canonical_area_membership_unique (bid_year_id, user_id),
    KEY idx_canonical_area_membership_area (bid_year_id, area_id),
    CONSTRAINT canonical_area_membership_user_fk
    FOREIGN KEY (bid_year_id, user_id) REFERENCES users (bid_year_id, id),
    CONSTRAINT canonical_area_membership_event_fk
    FOREIGN KEY (bid_year_id, audit_event_id) REFERENCES audit_events (bid_year_id, id),
    CONSTRAINT canonical_area_membership_last_event_fk
    FOREIGN KEY (bid_year_id, last_event_id) REFERENCES audit_events (bid_year_id, id),
    CONSTRAINT canonical_area_membership_area_fk
    FOREIGN KEY (bid_year_id, area_id) REFERENCES areas (bid_year_id, id),
    -- An area, like an eligibility or a crew, changes only by override.
    CONSTRAINT canonical_area_membership_is_overridden_valid
    CHECK (is_overridden OR last_event_id IS NULL),
    CONSTRAINT canonical_area_membership_override_reason_valid CHECK (
        is_overridden = (override_reason IS NOT NULL)
        AND char_length(trim(override_reason)) BETWEEN 10 AND 2000
    )
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

-- ==== Table canonical_eligibility ====

-- Who may bid.
CREATE TABLE canonical_eligibility (
    id BIGINT NOT NULL AUTO_INCREMENT,
    bid_year_id BIGINT NOT NULL,
    user_id BIGINT NOT NULL,
    can_bid BOOLEAN NOT NULL,
    audit_event_id BIGINT NOT NULL,
    last_event_id BIGINT,
    is_overridden BOOLEAN NOT NULL DEFAULT 0,
    override_reason VARCHAR(2000),
    PRIMARY KEY (id),
    UNIQUE KEY idx_canonical_eligibility_unique (bid_year_id, user_id),
    CONSTRAINT canonical_eligibility_user_fk
    FOREIGN KEY (bid_year_id, user_id) REFERENCES users (bid_year_id, id),
    CONSTRAINT canonical_eligibility_event_fk
    FOREIGN KEY (bid_year_id, audit_event_id) REFERENCES audit_events (bid_year_id, id),
    CONSTRAINT canonical_eligibility_last_event_fk
    FOREIGN KEY (bid_year_id, last_event_id) REFERENCES audit_events (bid_year_id, id),
    CONSTRAINT canonical_eligibility_can_bid_valid CHECK (can_bid IN (0, 1)),
    CONSTRAINT canonical_eligibility_is_overridden_valid
    CHECK (is_overridden OR last_event_id IS NULL),
    CONSTRAINT canonical_eligibility_override_reason_valid CHECK (
        is_overridden = (override_reason IS NOT NULL)
        AND char_length(trim(override_reason)) BETWEEN 10 AND 2000
    )
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

-- ==== Table canonical_bid_order ====

-- Each bidder's position in their area. Null until the order is computed.
CREATE TABLE canonical_bid_order (
    id BIGINT NOT NULL AUTO_INCREMENT,
    bid_year_id BIGINT NOT NULL,
    user_id BIGINT NOT NULL,
    bid_order INT,
    audit_event_id BIGINT NOT NULL,
    last_event_id BIGINT,
    is_overridden BOOLEAN NOT NULL DEFAULT 0,
    override_reason VARCHAR(2000),
    PRIMARY KEY (id),
    UNIQUE KEY idx_canonical_bid_order_unique (bid_year_id, user_id),
    CONSTRAINT canonical_bid_order_user_fk
    FOREIGN KEY (bid_year_id, user_id) REFERENCES users (bid_year_id, id),
    CONSTRAINT canonical_bid_order_event_fk
    FOREIGN KEY (bid_year_id, audit_event_id) REFERENCES audit_events (bid_year_id, id),
    CONSTRAINT canonical_bid_order_last_event_fk
    FOREIGN KEY (bid_year_id, last_event_id) REFERENCES audit_events (bid_year_id, id),
    CONSTRAINT canonical_bid_order_bid_order_valid CHECK (bid_order >= 1),
    CONSTRAINT canonical_bid_order_override_reason_valid CHECK (
        is_overridden = (override_reason IS NOT NULL)
        AND char_length(trim(override_reason)) BETWEEN 10 AND 2000
    )
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

-- ==== Table canonical_bid_windows ====

-- When each bidder bids, as 2027-03-01T13:00:00Z. Null until the windows are computed.
CREATE TABLE canonical_bid_windows (
    id BIGINT NOT NULL AUTO_INCREMENT,
    bid_year_id BIGINT NOT NULL,
    user_id BIGINT NOT NULL,
    window_start_date VARCHAR(50),
    window_end_date VARCHAR(50),
    audit_event_id BIGINT NOT NULL,
    last_event_id BIGINT,
    is_overridden BOOLEAN NOT NULL DEFAULT 0,
    override_reason VARCHAR(2000),
    PRIMARY KEY (id),
    UNIQUE KEY idx_canonical_bid_windows_unique (bid_year_id, user_id),
    CONSTRAINT canonical_bid_windows_user_fk
    FOREIGN KEY (bid_year_id, user_id) REFERENCES users (bid_year_id, id),
    CONSTRAINT canonical_bid_windows_event_fk
    FOREIGN KEY (bid_year_id, audit_event_id) REFERENCES audit_events (bid_year_id, id),
    CONSTRAINT canonical_bid_windows_last_event_fk
    FOREIGN KEY (bid_year_id, last_event_id) REFERENCES audit_events (bid_year_id, id),
    CONSTRAINT canonical_bid_windows_window_valid CHECK (
        (window_start_date IS NULL) = (window_end_date IS NULL)
        AND window_start_date < window_end_date
        AND concat(window_start_date, window_end_date)
        REGEXP '^([1-9][0-9]{3}(-[0-9]{2}){2}T([01][0-9]|2[0-3])(:[0-5][0-9]){2}Z){2}$'
        AND char_length(window_start_date) = 20
        -- A day that does not exist has no number.
        AND isnull(window_start_date) = isnull(
            to_days(left(window_start_date, 10)) + to_days(left(window_end_date, 10))
        )
    ),
    CONSTRAINT canonical_bid_windows_override_reason_valid CHECK (
        is_overridden = (override_reason IS NOT NULL)
        AND char_length(trim(override_reason)) BETWEEN 10 AND 2000
    )
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

-- ==== Table canonical_crew ====

-- Who is on which crew.
CREATE TABLE canonical_crew (
    id BIGINT NOT NULL AUTO_INCREMENT,
    bid_year_id BIGINT NOT NULL,
    user_id BIGINT NOT NULL,
    crew INT,
    audit_event_id BIGINT NOT NULL,
    last_event_id BIGINT,
    is_overridden BOOLEAN NOT NULL DEFAULT 0,
    override_reason VARCHAR(2000),
    PRIMARY KEY (id),
    UNIQUE KEY idx_canonical_crew_unique (bid_year_id, user_id),
    CONSTRAINT canonical_crew_user_fk
    FOREIGN KEY (bid_year_id, user_id) REFERENCES users (bid_year_id, id),
    CONSTRAINT canonical_crew_event_fk
    FOREIGN KEY (bid_year_id, audit_event_id) REFERENCES audit_events (bid_year_id, id),
    CONSTRAINT canonical_crew_last_event_fk
    FOREIGN KEY (bid_year_id, last_event_id) REFERENCES audit_events (bid_year_id, id),
    CONSTRAINT canonical_crew_crew_valid CHECK (crew >= 1),
    CONSTRAINT canonical_crew_is_overridden_valid CHECK (is_overridden OR last_event_id IS NULL),
    CONSTRAINT canonical_crew_override_reason_valid CHECK (
        is_overridden = (override_reason IS NOT NULL)
        AND char_length(trim(override_reason)) BETWEEN 10 AND 2000
    )
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

-- ==== Table lifecycle_permissions ====

-- What each state of a year permits. The guards and the allowed_operations view both read it.
-- 'until the lock' ends with the year's first canonical row, even if its state has not moved yet.
CREATE TABLE lifecycle_permissions (
    id BIGINT NOT NULL AUTO_INCREMENT,
    operation VARCHAR(64) NOT NULL,
    lifecycle_state VARCHAR(32) NOT NULL,
    verdict VARCHAR(32) NOT NULL,
    PRIMARY KEY (id),
    CONSTRAINT lifecycle_permissions_cell_unique UNIQUE (lifecycle_state, operation),
    CONSTRAINT lifecycle_permissions_verdict_valid CHECK (
        cast(verdict AS BINARY)
        IN ('yes', 'no', 'by override', 'until the lock', 'if never computed')
    )
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

INSERT INTO lifecycle_permissions (operation, lifecycle_state, verdict) VALUES
('create_area', 'Draft', 'until the lock'),
('rename_area', 'Draft', 'until the lock'),
('delete_area', 'Draft', 'until the lock'),
('create_user', 'Draft', 'until the lock'),
('delete_user', 'Draft', 'until the lock'),
('update_user_name', 'Draft', 'yes'),
('update_user_initials', 'Draft', 'yes'),
('assign_user_to_area', 'Draft', 'until the lock'),
('assign_user_to_crew', 'Draft', 'until the lock'),
('update_user', 'Draft', 'until the lock'),
('update_bid_year', 'Draft', 'until the lock'),
('mark_bootstrap_complete', 'Draft', 'yes'),
('mark_bootstrap_incomplete', 'Draft', 'yes'),
('compute_bid_order', 'Draft', 'no'),
('compute_bid_windows', 'Draft', 'no'),
('override', 'Draft', 'no'),
('create_area', 'BootstrapComplete', 'until the lock'),
('rename_area', 'BootstrapComplete', 'until the lock'),
('delete_area', 'BootstrapComplete', 'until the lock'),
('create_user', 'BootstrapComplete', 'until the lock'),
('delete_user', 'BootstrapComplete', 'until the lock'),
('update_user_name', 'BootstrapComplete', 'yes'),
('update_user_initials', 'BootstrapComplete', 'yes'),
('assign_user_to_area', 'BootstrapComplete', 'until the lock'),
('assign_user_to_crew', 'BootstrapComplete', 'until the lock'),
('update_user', 'BootstrapComplete', 'until the lock'),
('update_bid_year', 'BootstrapComplete', 'until the lock'),
('mark_bootstrap_complete', 'BootstrapComplete', 'yes'),
('mark_bootstrap_incomplete', 'BootstrapComplete', 'yes'),
('compute_bid_order', 'BootstrapComplete', 'no'),
('compute_bid_windows', 'BootstrapComplete', 'no'),
('override', 'BootstrapComplete', 'no'),
('create_area', 'Canonicalized', 'no'),
('rename_area', 'Canonicalized', 'no'),
('delete_area', 'Canonicalized', 'no'),
('create_user', 'Canonicalized', 'no'),
('delete_user', 'Canonicalized', 'no'),
('update_user_name', 'Canonicalized', 'yes'),
('update_user_initials', 'Canonicalized', 'yes'),
('assign_user_to_area', 'Canonicalized', 'by override'),
('assign_user_to_crew', 'Canonicalized', 'by override'),
('update_user', 'Canonicalized', 'no'),
('update_bid_year', 'Canonicalized', 'no'),
('mark_bootstrap_complete', 'Canonicalized', 'no'),
('mark_bootstrap_incomplete', 'Canonicalized', 'no'),
('compute_bid_order', 'Canonicalized', 'yes'),
('compute_bid_windows', 'Canonicalized', 'yes'),
('override', 'Canonicalized', 'yes'),
('create_area', 'BiddingActive', 'no'),
('rename_area', 'BiddingActive', 'no'),
('delete_area', 'BiddingActive', 'no'),
('create_user', 'BiddingActive', 'no'),
('delete_user', 'BiddingActive', 'no'),
('update_user_name', 'BiddingActive', 'yes'),
('update_user_initials', 'BiddingActive', 'yes'),
('assign_user_to_area', 'BiddingActive', 'by override'),
('assign_user_to_crew', 'BiddingActive', 'by override'),
('update_user', 'BiddingActive', 'no'),
('update_bid_year', 'BiddingActive', 'no'),
('mark_bootstrap_complete', 'BiddingActive', 'no'),
('mark_bootstrap_incomplete', 'BiddingActive', 'no'),
('compute_bid_order', 'BiddingActive', 'if never computed'),
('compute_bid_windows', 'BiddingActive', 'if never computed'),
('override', 'BiddingActive', 'yes'),
('create_area', 'BiddingClosed', 'no'),
('rename_area', 'BiddingClosed', 'no'),
('delete_area', 'BiddingClosed', 'no'),
('create_user', 'BiddingClosed', 'no'),
('delete_user', 'BiddingClosed', 'no'),
('update_user_name', 'BiddingClosed', 'yes'),
('update_user_initials', 'BiddingClosed', 'yes'),
('assign_user_to_area', 'BiddingClosed', 'no'),
('assign_user_to_crew', 'BiddingClosed', 'no'),
('update_user', 'BiddingClosed', 'no'),
('update_bid_year', 'BiddingClosed', 'no'),
('mark_bootstrap_complete', 'BiddingClosed', 'no'),
('mark_bootstrap_incomplete', 'BiddingClosed', 'no'),
('compute_bid_order', 'BiddingClosed', 'no'),
('compute_bid_windows', 'BiddingClosed', 'no'),
('override', 'BiddingClosed', 'no'),
('set_leave_rules', 'Draft', 'no'),
('set_leave_balance', 'Draft', 'no'),
('set_wishes', 'Draft', 'no'),
('open_round', 'Draft', 'no'),
('close_round', 'Draft', 'no'),
('place_bid', 'Draft', 'no'),
('pass_turn', 'Draft', 'no'),
('skip_turn', 'Draft', 'no'),
('award_wishes', 'Draft', 'no'),
('grant_leave', 'Draft', 'no'),
('cancel_leave', 'Draft', 'no'),
('set_leave_rules', 'BootstrapComplete', 'no'),
('set_leave_balance', 'BootstrapComplete', 'no'),
('set_wishes', 'BootstrapComplete', 'no'),
('open_round', 'BootstrapComplete', 'no'),
('close_round', 'BootstrapComplete', 'no'),
('place_bid', 'BootstrapComplete', 'no'),
('pass_turn', 'BootstrapComplete', 'no'),
('skip_turn', 'BootstrapComplete', 'no'),
('award_wishes', 'BootstrapComplete', 'no'),
('grant_leave', 'BootstrapComplete', 'no'),
('cancel_leave', 'BootstrapComplete', 'no'),
('set_leave_rules', 'Canonicalized', 'yes'),
('set_leave_balance', 'Canonicalized', 'yes'),
('set_wishes', 'Canonicalized', 'yes'),
('open_round', 'Canonicalized', 'no'),
('close_round', 'Canonicalized', 'no'),
('place_bid', 'Canonicalized', 'no'),
('pass_turn', 'Canonicalized', 'no'),
('skip_turn', 'Canonicalized', 'no'),
('award_wishes', 'Canonicalized', 'no'),
('grant_leave', 'Canonicalized', 'yes'),
('cancel_leave', 'Canonicalized', 'yes'),
('set_leave_rules', 'BiddingActive', 'yes'),
('set_leave_balance', 'BiddingActive', 'yes'),
('set_wishes', 'BiddingActive', 'yes'),
('open_round', 'BiddingActive', 'yes'),
('close_round', 'BiddingActive', 'yes'),
('place_bid', 'BiddingActive', 'yes'),
('pass_turn', 'BiddingActive', 'yes'),
('skip_turn', 'BiddingActive', 'yes'),
('award_wishes', 'BiddingActive', 'yes'),
('grant_leave', 'BiddingActive', 'yes'),
('cancel_leave', 'BiddingActive', 'yes'),
('set_leave_rules', 'BiddingClosed', 'no'),
('set_leave_balance', 'BiddingClosed', 'no'),
('set_wishes', 'BiddingClosed', 'no'),
('open_round', 'BiddingClosed', 'no'),
('close_round', 'BiddingClosed', 'no'),
('place_bid', 'BiddingClosed', 'no'),
('pass_turn', 'BiddingClosed', 'no'),
('skip_turn', 'BiddingClosed', 'no'),
('award_wishes', 'BiddingClosed', 'no'),
('grant_leave', 'BiddingClosed', 'yes'),
('cancel_leave', 'BiddingClosed', 'yes');

-- ==== Table staged_changes ====

-- Scratch space, empty between transactions. An action that gives many users different values
-- inserts them here in batches, applies them with one statement, and clears them before it commits.
CREATE TABLE staged_changes (
    bid_year_id BIGINT NOT NULL,
    user_id BIGINT NOT NULL,
    name VARCHAR(200),
    area_id BIGINT,
    crew INT,
    user_type VARCHAR(64),
    cumulative_bu_date DATE,
    bu_date DATE,
    eod_date DATE,
    scd_date DATE,
    lottery INT,
    excluded_from_bidding BOOLEAN,
    bid_order INT,
    window_start_date VARCHAR(50),
    window_end_date VARCHAR(50),
    PRIMARY KEY (bid_year_id, user_id)
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

-- ==== Table canonical_address_alias ====

-- Other names for a year, an area or a user, each good from valid_from up to valid_until.
-- target_id has no foreign key: it points into one of three tables, and outlives its row.
CREATE TABLE canonical_address_alias (
    id BIGINT NOT NULL AUTO_INCREMENT,
    alias_id CHAR(36) NOT NULL DEFAULT (uuid()),
    alias_text VARCHAR(255) NOT NULL,
    alias_kind VARCHAR(32) NOT NULL,
    target_kind VARCHAR(16) NOT NULL,
    target_id BIGINT NOT NULL,
    valid_from DATETIME(6) NOT NULL DEFAULT (utc_timestamp(6)),
    valid_until DATETIME(6),
    created_by VARCHAR(200) NOT NULL,
    rationale VARCHAR(2000),
    scenario_ref VARCHAR(255),
    PRIMARY KEY (id),
    CONSTRAINT canonical_address_alias_alias_id_unique UNIQUE (alias_id),
    KEY idx_canonical_address_alias_text (alias_text),
    KEY idx_canonical_address_alias_target (target_kind, target_id),
    CONSTRAINT canonical_address_alias_alias_text_valid CHECK (
        alias_text <> '' AND alias_text NOT REGEXP '^ | $'
    ),
    CONSTRAINT canonical_address_alias_alias_kind_valid CHECK (
        cast(alias_kind AS BINARY)
        IN ('previous_canonical', 'rename', 'redirect', 'external_reference')
    ),
    CONSTRAINT canonical_address_alias_target_kind_valid CHECK (
        cast(target_kind AS BINARY) IN ('bid_year', 'area', 'user')
    ),
    CONSTRAINT canonical_address_alias_valid_until_valid CHECK (valid_until >= valid_from)
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

-- ==== Table seniority_overrides ====

-- Corrected seniority. A row stands in for all five of its user's values, which stay in users as
-- they were locked. Only a user who was corrected has one, so the lock writes nothing here.
CREATE TABLE seniority_overrides (
    id BIGINT NOT NULL AUTO_INCREMENT,
    bid_year_id BIGINT NOT NULL,
    user_id BIGINT NOT NULL,
    cumulative_bu_date DATE,
    bu_date DATE,
    eod_date DATE,
    scd_date DATE,
    lottery INT,
    last_event_id BIGINT NOT NULL,
    override_reason VARCHAR(2000) NOT NULL,
    PRIMARY KEY (id),
    CONSTRAINT seniority_overrides_user_unique UNIQUE (bid_year_id, user_id),
    CONSTRAINT seniority_overrides_user_fk
    FOREIGN KEY (bid_year_id, user_id) REFERENCES users (bid_year_id, id),
    CONSTRAINT seniority_overrides_last_event_fk
    FOREIGN KEY (bid_year_id, last_event_id) REFERENCES audit_events (bid_year_id, id),
    CONSTRAINT seniority_overrides_cumulative_bu_date_valid CHECK (
        least(year(cumulative_bu_date), month(cumulative_bu_date), day(cumulative_bu_date)) > 0
    ),
    CONSTRAINT seniority_overrides_bu_date_valid CHECK (
        least(year(bu_date), month(bu_date), day(bu_date)) > 0
    ),
    CONSTRAINT seniority_overrides_eod_date_valid CHECK (
        least(year(eod_date), month(eod_date), day(eod_date)) > 0
    ),
    CONSTRAINT seniority_overrides_scd_date_valid CHECK (
        least(year(scd_date), month(scd_date), day(scd_date)) > 0
    ),
    CONSTRAINT seniority_overrides_lottery_valid CHECK (lottery >= 0),
    CONSTRAINT seniority_overrides_override_reason_valid CHECK (
        char_length(trim(override_reason)) BETWEEN 10 AND 2000
    )
) ENGINE = InnoDB DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;

-- ==== Table leave_rules ====

-- One row for each setting of the rules. It is inserted last, and seals the rows below: without it
-- they count for nothing.
CREATE TABLE leave_rules (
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

-- ==== Table leave_calendar ====

-- Each day of the leave year.
CREATE TABLE leave_calendar (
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

-- ==== Table leave_pools ====

-- Pools have separate slots. Main is always one of them.
CREATE TABLE leave_pools (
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

-- ==== Table leave_pool_types ====

-- The user types that are not in Main.
CREATE TABLE leave_pool_types (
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

-- ==== Table leave_slots ====

-- How many may be off on a day. A null narrows nothing, and the last row that matches counts.
CREATE TABLE leave_slots (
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

-- ==== Table leave_lines ====

-- The patterns of work. Line 0 has no code: it is worked by those who have no other.
CREATE TABLE leave_lines (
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

-- ==== Table leave_line_hours ====

-- The workdays of each line's cycle, which repeats from the first day of the leave year.
CREATE TABLE leave_line_hours (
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

-- ==== Table leave_line_holidays ====

-- Each line's own holidays: those on its workdays, and those that it has in lieu.
CREATE TABLE leave_line_holidays (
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

-- ==== Table leave_rounds ====

-- What each round awards, and its limits. A null is no limit.
CREATE TABLE leave_rounds (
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

-- ==== Table round_steps ====

-- Each opening and closing of an area's round.
CREATE TABLE round_steps (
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

-- ==== Table leave_turns ====

-- A bidder is waiting until they have a row here. One who was skipped may add a late bid.
CREATE TABLE leave_turns (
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

-- ==== Table line_changes ====

-- A line that was won in a round, or given by an override. A null code gives the crew's back.
CREATE TABLE line_changes (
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

-- ==== Table pool_changes ====

-- A pool given by an override. A null gives the user type's back.
CREATE TABLE pool_changes (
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

-- ==== Table balance_changes ====

-- Hours that were given. A null accrued is computed from the service date.
CREATE TABLE balance_changes (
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

-- ==== Table leave_days ====

-- Each day of leave, with the area, pool, crew and hours as they then were. It counts only once a
-- row of leave_awards has sealed it.
CREATE TABLE leave_days (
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

-- ==== Table leave_awards ====

-- The seal on the days of one bid or grant. Its guards judge them all together.
CREATE TABLE leave_awards (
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

-- ==== Table leave_cancellations ====

-- A day that was given back. award_number is the event_number of its row in leave_days.
CREATE TABLE leave_cancellations (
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

-- ==== Table wishes ====

-- A ranked wish: a line, or a range of days. Ranges of one rank are wished for together.
CREATE TABLE wishes (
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

-- ==== Table wish_lists ====

-- The seal on one bidder's wishes for a round; or, with is_spent, word that none could be granted.
CREATE TABLE wish_lists (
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

-- ==== Functions ====

-- Both lists, for verify. MySQL, unlike MariaDB, lends its definer's sight of the catalog to a
-- function and not to a view. No view calls it, so a dump made without --routines still restores.
CREATE FUNCTION IF NOT EXISTS installed_definitions()
RETURNS LONGTEXT CHARACTER SET utf8mb4
READS SQL DATA
SQL SECURITY DEFINER
BEGIN
    RETURN (
        SELECT json_arrayagg(json_array(kind, name, definition))
        FROM (
            SELECT 'guard' AS kind, name, definition FROM installed_guards
            UNION ALL
            SELECT 'view' AS kind, name, definition FROM installed_views
        ) AS installed
    );
END;

-- ==== Views ====

-- What each year permits right now: its state's column of the matrix, with the conditions settled.
-- A void year permits nothing, and a year with no leave rules lists no leave operation.
CREATE OR REPLACE VIEW allowed_operations AS
SELECT y.id AS bid_year_id, p.operation
FROM bid_years AS y
INNER JOIN lifecycle_permissions AS p ON y.lifecycle_state = p.lifecycle_state
WHERE
    y.voided_at IS NULL AND CASE p.verdict
        WHEN 'yes' THEN 1
        WHEN 'until the lock'
            THEN y.lifecycle_state = 'Draft' OR NOT (
                EXISTS (SELECT 1 FROM canonical_area_membership AS c WHERE c.bid_year_id = y.id)
                OR EXISTS (SELECT 1 FROM canonical_eligibility AS c WHERE c.bid_year_id = y.id)
                OR EXISTS (SELECT 1 FROM canonical_bid_order AS c WHERE c.bid_year_id = y.id)
                OR EXISTS (SELECT 1 FROM canonical_bid_windows AS c WHERE c.bid_year_id = y.id)
                OR EXISTS (SELECT 1 FROM canonical_crew AS c WHERE c.bid_year_id = y.id)
            )
        WHEN 'if never computed'
            THEN NOT EXISTS (
                SELECT 1
                FROM audit_event_types AS k
                STRAIGHT_JOIN audit_events AS e FORCE INDEX (idx_audit_events_type)
                    ON k.code = e.event_type
                WHERE k.operation = p.operation AND e.bid_year_id = y.id
            )
        ELSE 0
    END
    AND (
        p.operation NOT IN (
            'set_leave_rules', 'set_leave_balance', 'set_wishes', 'open_round', 'close_round',
            'place_bid', 'pass_turn', 'skip_turn', 'award_wishes', 'grant_leave', 'cancel_leave'
        )
        OR EXISTS (SELECT 1 FROM leave_rules AS r WHERE r.bid_year_id = y.id)
    );

-- A user has at most one row in each canonical table, so a year is whole at five rows a user.
CREATE OR REPLACE VIEW canonical_row_counts AS
SELECT
    y.id AS bid_year_id,
    (SELECT count(*) FROM canonical_area_membership AS c WHERE c.bid_year_id = y.id)
    + (SELECT count(*) FROM canonical_eligibility AS c WHERE c.bid_year_id = y.id)
    + (SELECT count(*) FROM canonical_bid_order AS c WHERE c.bid_year_id = y.id)
    + (SELECT count(*) FROM canonical_bid_windows AS c WHERE c.bid_year_id = y.id)
    + (SELECT count(*) FROM canonical_crew AS c WHERE c.bid_year_id = y.id) AS row_count
FROM bid_years AS y;

-- The event that a change may cite: its year's newest, if the matrix allows an event of that kind.
-- So an old event cannot be used again, and nothing changes in a closed year.
CREATE OR REPLACE VIEW open_changes AS
SELECT e.bid_year_id, e.id AS audit_event_id, e.event_type, e.user_id
FROM audit_events AS e
INNER JOIN bid_years AS y ON e.bid_year_id = y.id
INNER JOIN audit_event_types AS t ON e.event_type = t.code
INNER JOIN lifecycle_permissions AS p
    ON t.operation = p.operation AND y.lifecycle_state = p.lifecycle_state
WHERE
    NOT EXISTS (
        SELECT 1 FROM audit_events AS later
        WHERE later.bid_year_id = e.bid_year_id AND later.sequence_number = e.sequence_number + 1
    )
    AND (
        p.verdict = 'yes'
        OR p.verdict = 'if never computed' AND NOT EXISTS (
            SELECT 1 FROM audit_events AS other
            WHERE
                other.bid_year_id = e.bid_year_id
                AND other.event_type = e.event_type AND other.id <> e.id
        )
    );

-- Each user with their effective seniority, and whether the other facts come from the canonical
-- tables. In the views built on it, source says which: 'derived' or 'canonical'. It is null, like
-- the values, where a locked year lacks its row: there is no falling back.
CREATE OR REPLACE VIEW effective_users AS
SELECT
    u.bid_year_id, u.id AS user_id, u.initials, u.name, u.area_id, u.crew, u.user_type,
    CASE WHEN s.id IS NULL THEN u.cumulative_bu_date ELSE s.cumulative_bu_date END
        AS cumulative_bu_date,
    CASE WHEN s.id IS NULL THEN u.bu_date ELSE s.bu_date END AS bu_date,
    CASE WHEN s.id IS NULL THEN u.eod_date ELSE s.eod_date END AS eod_date,
    CASE WHEN s.id IS NULL THEN u.scd_date ELSE s.scd_date END AS scd_date,
    CASE WHEN s.id IS NULL THEN u.lottery ELSE s.lottery END AS lottery,
    u.excluded_from_bidding,
    y.lifecycle_state NOT IN ('Draft', 'BootstrapComplete') AS is_locked,
    s.override_reason AS seniority_override_reason
FROM users AS u
INNER JOIN bid_years AS y ON u.bid_year_id = y.id
LEFT JOIN seniority_overrides AS s ON u.bid_year_id = s.bid_year_id AND u.id = s.user_id;

CREATE OR REPLACE VIEW effective_area_membership AS
SELECT
    u.bid_year_id, u.user_id,
    CASE WHEN u.is_locked THEN c.area_id ELSE u.area_id END AS area_id,
    CASE WHEN NOT u.is_locked THEN 'derived' WHEN c.id IS NOT NULL THEN 'canonical' END AS source,
    coalesce(c.is_overridden, 0) AS is_overridden, c.override_reason
FROM effective_users AS u
LEFT JOIN canonical_area_membership AS c
    ON u.is_locked AND u.bid_year_id = c.bid_year_id AND u.user_id = c.user_id;

CREATE OR REPLACE VIEW effective_eligibility AS
SELECT
    u.bid_year_id, u.user_id,
    CASE WHEN u.is_locked THEN c.can_bid ELSE NOT u.excluded_from_bidding END AS can_bid,
    CASE WHEN NOT u.is_locked THEN 'derived' WHEN c.id IS NOT NULL THEN 'canonical' END AS source,
    coalesce(c.is_overridden, 0) AS is_overridden, c.override_reason
FROM effective_users AS u
LEFT JOIN canonical_eligibility AS c
    ON u.is_locked AND u.bid_year_id = c.bid_year_id AND u.user_id = c.user_id;

CREATE OR REPLACE VIEW effective_bid_order AS
SELECT
    u.bid_year_id, u.user_id,
    c.bid_order,
    CASE WHEN NOT u.is_locked THEN 'derived' WHEN c.id IS NOT NULL THEN 'canonical' END AS source,
    coalesce(c.is_overridden, 0) AS is_overridden, c.override_reason
FROM effective_users AS u
LEFT JOIN canonical_bid_order AS c
    ON u.is_locked AND u.bid_year_id = c.bid_year_id AND u.user_id = c.user_id;

CREATE OR REPLACE VIEW effective_bid_windows AS
SELECT
    u.bid_year_id, u.user_id,
    c.window_start_date AS window_start,
    c.window_end_date AS window_end,
    CASE WHEN NOT u.is_locked THEN 'derived' WHEN c.id IS NOT NULL THEN 'canonical' END AS source,
    coalesce(c.is_overridden, 0) AS is_overridden, c.override_reason
FROM effective_users AS u
LEFT JOIN canonical_bid_windows AS c
    ON u.is_locked AND u.bid_year_id = c.bid_year_id AND u.user_id = c.user_id;

CREATE OR REPLACE VIEW effective_crew AS
SELECT
    u.bid_year_id, u.user_id,
    CASE WHEN u.is_locked THEN c.crew ELSE u.crew END AS crew,
    CASE WHEN NOT u.is_locked THEN 'derived' WHEN c.id IS NOT NULL THEN 'canonical' END AS source,
    coalesce(c.is_overridden, 0) AS is_overridden, c.override_reason
FROM effective_users AS u
LEFT JOIN canonical_crew AS c
    ON u.is_locked AND u.bid_year_id = c.bid_year_id AND u.user_id = c.user_id;

-- Every fact, one row a user. is_complete is false where a locked year lacks one of their rows.
-- It joins the tables and not the views of each fact: with users joined to itself five times,
-- MariaDB may read every year, or the one year again for each user.
CREATE OR REPLACE VIEW effective_roster AS
SELECT
    u.bid_year_id, u.user_id, u.initials, u.name, a.id AS area_id, a.code AS area,
    CASE WHEN u.is_locked THEN c.crew ELSE u.crew END AS crew,
    u.user_type, u.cumulative_bu_date, u.bu_date, u.eod_date, u.scd_date, u.lottery,
    CASE WHEN u.is_locked THEN e.can_bid ELSE NOT u.excluded_from_bidding END AS can_bid,
    o.bid_order, w.window_start_date AS window_start, w.window_end_date AS window_end,
    m.override_reason AS area_override_reason,
    c.override_reason AS crew_override_reason,
    e.override_reason AS eligibility_override_reason,
    o.override_reason AS order_override_reason,
    w.override_reason AS window_override_reason,
    NOT u.is_locked OR m.id IS NOT NULL AND c.id IS NOT NULL AND e.id IS NOT NULL
    AND o.id IS NOT NULL AND w.id IS NOT NULL AS is_complete,
    u.seniority_override_reason
FROM effective_users AS u
LEFT JOIN canonical_area_membership AS m
    ON u.is_locked AND u.bid_year_id = m.bid_year_id AND u.user_id = m.user_id
LEFT JOIN canonical_crew AS c
    ON u.is_locked AND u.bid_year_id = c.bid_year_id AND u.user_id = c.user_id
LEFT JOIN canonical_eligibility AS e
    ON u.is_locked AND u.bid_year_id = e.bid_year_id AND u.user_id = e.user_id
LEFT JOIN canonical_bid_order AS o
    ON u.is_locked AND u.bid_year_id = o.bid_year_id AND u.user_id = o.user_id
LEFT JOIN canonical_bid_windows AS w
    ON u.is_locked AND u.bid_year_id = w.bid_year_id AND u.user_id = w.user_id
LEFT JOIN areas AS a ON a.id = CASE WHEN u.is_locked THEN m.area_id ELSE u.area_id END;

-- Seniority as one sortable text, most senior first. Every part has a fixed width, and a missing
-- part is an 'x', which sorts after any digit. Users with equal keys are tied.
CREATE OR REPLACE VIEW seniority AS
SELECT
    bid_year_id, user_id,
    concat(
        coalesce(cumulative_bu_date, 'x'), coalesce(bu_date, 'x'),
        coalesce(eod_date, 'x'), coalesce(scd_date, 'x'),
        coalesce(lpad(lottery, 10, '0'), 'x')
    ) AS seniority_key
FROM effective_users;

-- The triggers that are in place, for verify to compare with those that the migrations create.
-- It reads with its definer's rights: an account that could see triggers itself could drop them.
CREATE OR REPLACE VIEW installed_guards AS
SELECT
    trigger_name AS name,
    event_object_table AS table_name,
    concat_ws(
        ' ', 'CREATE TRIGGER', trigger_name, action_timing, event_manipulation,
        'ON', event_object_table, 'FOR EACH ROW', action_statement
    ) AS definition
FROM information_schema.triggers
WHERE trigger_schema = database();

-- The address of every live year, and of its areas and users: 2027, 2027/areas/NORTH,
-- 2027/users/AB. To look one up by index, filter on kind with year and code, or with id.
CREATE OR REPLACE VIEW canonical_addresses AS
SELECT
    'bid_year' AS kind, id, id AS bid_year_id, year, '' AS code,
    canonical_address AS address, created_at
FROM bid_years
WHERE voided_at IS NULL
UNION ALL
SELECT
    'area' AS kind, a.id, a.bid_year_id, y.year, a.code,
    concat(y.canonical_address, '/areas/', a.code) AS address, a.created_at
FROM areas AS a
INNER JOIN bid_years AS y ON a.bid_year_id = y.id
WHERE y.voided_at IS NULL
UNION ALL
SELECT
    'user' AS kind, u.id, u.bid_year_id, y.year, u.initials AS code,
    concat(y.canonical_address, '/users/', u.initials) AS address, u.created_at
FROM users AS u
INNER JOIN bid_years AS y ON u.bid_year_id = y.id
WHERE y.voided_at IS NULL;

-- The addresses that were once held, as the triggers below wrote them. One target's spans follow
-- each other without a gap, from its creation to its latest rename.
CREATE OR REPLACE VIEW former_addresses AS
SELECT alias_text, target_kind, target_id, valid_from, valid_until
FROM canonical_address_alias
WHERE created_by = 'database' AND alias_kind IN ('previous_canonical', 'rename');

-- The views that are in place, as installed_guards lists the triggers.
CREATE OR REPLACE VIEW installed_views AS
SELECT table_name AS name, view_definition AS definition
FROM information_schema.views
WHERE table_schema = database();

-- The newest rules of each year. rules_number is the event_number of their rows.
CREATE OR REPLACE VIEW rules_in_force AS
SELECT
    r.bid_year_id, r.event_number AS rules_number, r.first_day, r.last_day, r.pay_periods,
    coalesce(r.round_balance_up_to, 0.25) AS balance_step
FROM leave_rules AS r
WHERE
    NOT EXISTS (
        SELECT 1 FROM leave_rules AS later
        WHERE later.bid_year_id = r.bid_year_id AND later.event_number > r.event_number
    );

-- The rounds of those rules.
CREATE OR REPLACE VIEW round_limits AS
SELECT
    r.bid_year_id, r.rules_number, q.round_number, q.name, q.awards,
    q.max_days, q.max_hours, q.max_holidays, q.max_groups, q.group_kind, q.min_run, q.max_run,
    q.balance, q.holidays, q.late_bids
FROM rules_in_force AS r
INNER JOIN leave_rounds AS q ON r.bid_year_id = q.bid_year_id AND r.rules_number = q.event_number;

-- Each area's latest round. Until one has opened it is round 1, with no step.
CREATE OR REPLACE VIEW area_rounds AS
SELECT
    a.bid_year_id, a.id AS area_id, a.code AS area, q.rules_number, q.round_number, q.holidays,
    s.step, s.event_number AS step_number
FROM areas AS a
LEFT JOIN round_steps AS s
    ON a.bid_year_id = s.bid_year_id AND a.id = s.area_id AND NOT EXISTS (
        SELECT 1 FROM round_steps AS later
        WHERE
            later.bid_year_id = s.bid_year_id AND later.area_id = s.area_id
            AND later.event_number > s.event_number
    )
INNER JOIN round_limits AS q
    ON a.bid_year_id = q.bid_year_id AND coalesce(s.round_number, 1) = q.round_number
WHERE NOT a.is_system;

-- Who has yet to bid, pass or be skipped in their area's open round.
CREATE OR REPLACE VIEW waiting_bidders AS
SELECT s.bid_year_id, s.area_id, s.round_number, m.user_id, o.bid_order
FROM round_steps AS s
INNER JOIN canonical_area_membership AS m ON s.bid_year_id = m.bid_year_id AND s.area_id = m.area_id
INNER JOIN canonical_bid_order AS o ON m.bid_year_id = o.bid_year_id AND m.user_id = o.user_id
WHERE
    s.step = 'opened' AND o.bid_order IS NOT NULL
    AND s.event_number = (
        SELECT max(x.event_number) FROM round_steps AS x
        WHERE x.bid_year_id = s.bid_year_id AND x.area_id = s.area_id
    )
    AND NOT EXISTS (
        SELECT 1 FROM leave_turns AS t FORCE INDEX (leave_turns_outcome_unique)
        WHERE
            t.bid_year_id = m.bid_year_id AND t.user_id = m.user_id
            AND t.round_number = s.round_number
    );

-- Turns taken with nobody waiting ahead, and no event since that could have changed the order.
-- Whoever is next after one of these need not look further up it.
CREATE OR REPLACE VIEW cleared_turns AS
SELECT t.bid_year_id, t.area_id, t.round_number, t.bid_order
FROM leave_turns AS t
WHERE
    t.in_turn AND NOT EXISTS (
        SELECT 1 FROM audit_event_types AS k
        STRAIGHT_JOIN audit_events AS e FORCE INDEX (idx_audit_events_type) ON k.code = e.event_type
        WHERE
            e.bid_year_id = t.bid_year_id AND e.sequence_number > t.event_number
            AND k.code IN (
                'UserBidOrderOverridden', 'UserSeniorityOverridden',
                'UserAreaAssignmentOverridden', 'UserEligibilityOverridden'
            )
    );

-- The line that each user last won or was given. A won line lapses with a transfer.
CREATE OR REPLACE VIEW standing_lines AS
SELECT c.bid_year_id, c.user_id, c.line_code, c.round_number, c.event_number
FROM line_changes AS c FORCE INDEX (idx_line_changes_user)
WHERE
    NOT EXISTS (
        SELECT 1 FROM line_changes AS later FORCE INDEX (idx_line_changes_user)
        WHERE
            later.bid_year_id = c.bid_year_id AND later.user_id = c.user_id
            AND later.event_number > c.event_number
    )
    AND NOT EXISTS (
        SELECT 1 FROM canonical_area_membership AS m
        INNER JOIN audit_events AS transfer ON m.last_event_id = transfer.id
        WHERE
            m.bid_year_id = c.bid_year_id AND m.user_id = c.user_id
            AND transfer.sequence_number > c.event_number AND c.round_number IS NOT NULL
    );

-- Each user's pool: the one given, while the rules have it, else their type's, else Main. And the
-- line that they work: their standing line, else the first that lists their crew, else line 0.
CREATE OR REPLACE VIEW bidder_lines AS
SELECT
    m.bid_year_id, m.user_id, m.area_id, c.crew, p.pool, p.event_number AS rules_number,
    l.line_number, l.code AS line_code, l.pool AS line_pool, l.seats
FROM canonical_area_membership AS m
STRAIGHT_JOIN canonical_crew AS c ON m.bid_year_id = c.bid_year_id AND m.user_id = c.user_id
STRAIGHT_JOIN users AS u ON m.user_id = u.id
STRAIGHT_JOIN leave_pools AS p ON m.bid_year_id = p.bid_year_id
STRAIGHT_JOIN leave_lines AS l ON m.bid_year_id = l.bid_year_id AND p.event_number = l.event_number
WHERE
    p.event_number
    = (SELECT max(r.event_number) FROM leave_rules AS r WHERE r.bid_year_id = m.bid_year_id)
    AND p.pool = coalesce((
        SELECT given.pool FROM leave_pools AS given
        WHERE
            given.bid_year_id = m.bid_year_id AND given.event_number = p.event_number
            AND given.pool = (
                SELECT x.pool FROM pool_changes AS x FORCE INDEX (idx_pool_changes_user)
                WHERE x.bid_year_id = m.bid_year_id AND x.user_id = m.user_id
                ORDER BY x.event_number DESC LIMIT 1
            )
    ), (
        SELECT t.pool FROM leave_pool_types AS t
        WHERE
            t.bid_year_id = m.bid_year_id AND t.event_number = p.event_number
            AND t.user_type = u.user_type
    ), 'Main')
    AND l.line_number = coalesce((
        SELECT x.line_number FROM standing_lines AS s
        STRAIGHT_JOIN leave_lines AS x ON s.bid_year_id = x.bid_year_id AND s.line_code = x.code
        WHERE
            s.bid_year_id = m.bid_year_id AND s.user_id = m.user_id
            AND x.event_number = p.event_number
            AND coalesce(x.area_id, m.area_id) = m.area_id AND coalesce(x.pool, p.pool) = p.pool
        ORDER BY x.line_number LIMIT 1
    ), (
        SELECT x.line_number FROM leave_lines AS x
        WHERE
            x.bid_year_id = m.bid_year_id AND x.event_number = p.event_number
            AND find_in_set(c.crew, x.crews)
            AND coalesce(x.area_id, m.area_id) = m.area_id AND coalesce(x.pool, p.pool) = p.pool
        ORDER BY x.line_number LIMIT 1
    ), 0);

-- Each line's workdays, under each setting of the rules.
CREATE OR REPLACE VIEW line_workdays AS
SELECT
    l.bid_year_id, l.event_number AS rules_number, l.line_number, c.day, h.hours,
    x.id IS NOT NULL AS is_holiday
FROM leave_lines AS l
STRAIGHT_JOIN leave_calendar AS c
    ON l.bid_year_id = c.bid_year_id AND l.event_number = c.event_number
STRAIGHT_JOIN leave_line_hours AS h
    ON
        l.bid_year_id = h.bid_year_id AND l.event_number = h.event_number
        AND l.line_number = h.line_number AND c.day_number % l.cycle_days = h.cycle_day
LEFT JOIN leave_line_holidays AS x
    ON
        l.bid_year_id = x.bid_year_id AND l.event_number = x.event_number
        AND l.line_number = x.line_number AND c.day = x.day;

-- The seats that are taken. One is given up by working another line or by a transfer, and is free
-- once the round in which that happened has closed.
CREATE OR REPLACE VIEW taken_seats AS
SELECT c.bid_year_id, c.area_id, c.pool, c.line_code, c.user_id
FROM line_changes AS c FORCE INDEX (idx_line_changes_line)
INNER JOIN round_steps AS q ON c.bid_year_id = q.bid_year_id AND c.area_id = q.area_id
WHERE
    c.takes_seat
    AND NOT EXISTS (
        SELECT 1 FROM round_steps AS later
        WHERE
            later.bid_year_id = q.bid_year_id AND later.area_id = q.area_id
            AND later.event_number > q.event_number
    )
    AND NOT EXISTS (
        SELECT 1 FROM line_changes AS later FORCE INDEX (idx_line_changes_user)
        WHERE
            later.bid_year_id = c.bid_year_id AND later.user_id = c.user_id
            AND later.event_number > c.event_number AND NOT (later.line_code <=> c.line_code)
            AND (q.step = 'closed' OR later.event_number < q.event_number)
    )
    AND NOT EXISTS (
        SELECT 1 FROM audit_events AS transfer FORCE INDEX (idx_audit_events_type)
        WHERE
            transfer.bid_year_id = c.bid_year_id AND transfer.user_id = c.user_id
            AND transfer.event_type = 'UserAreaAssignmentOverridden'
            AND transfer.sequence_number > c.event_number
            AND (q.step = 'closed' OR transfer.sequence_number < q.event_number)
    );

-- The leave that is held: sealed, and not cancelled.
CREATE OR REPLACE VIEW held_leave AS
SELECT
    d.bid_year_id, d.user_id, d.day, d.hours, a.round_number, d.area_id, d.pool, d.crew,
    d.is_holiday, d.event_number
FROM leave_days AS d FORCE INDEX (idx_leave_days_user, idx_leave_days_slot)
STRAIGHT_JOIN leave_awards AS a ON d.bid_year_id = a.bid_year_id AND d.event_number = a.event_number
WHERE
    NOT EXISTS (
        SELECT 1 FROM leave_cancellations AS x
        WHERE x.bid_year_id = d.bid_year_id AND x.award_number = d.event_number AND x.day = d.day
    );

-- The slots of each area, pool and day, in each round of each setting of the rules.
CREATE OR REPLACE VIEW round_slots AS
SELECT
    q.bid_year_id, q.event_number AS rules_number, q.round_number, a.id AS area_id, p.pool, c.day,
    coalesce(s.per_day, 0) AS slots, s.per_crew
FROM leave_rounds AS q
INNER JOIN areas AS a ON q.bid_year_id = a.bid_year_id
INNER JOIN leave_pools AS p ON q.bid_year_id = p.bid_year_id AND q.event_number = p.event_number
INNER JOIN leave_calendar AS c ON q.bid_year_id = c.bid_year_id AND q.event_number = c.event_number
LEFT JOIN leave_slots AS s
    ON q.bid_year_id = s.bid_year_id AND q.event_number = s.event_number AND s.slot_number = (
        SELECT x.slot_number FROM leave_slots AS x
        WHERE
            x.bid_year_id = q.bid_year_id AND x.event_number = q.event_number
            AND coalesce(x.area_id, a.id) = a.id AND coalesce(x.pool, p.pool) = p.pool
            AND c.day BETWEEN coalesce(x.from_day, c.day) AND coalesce(x.to_day, c.day)
            AND (x.rounds IS NULL OR find_in_set(q.round_number, x.rounds))
            AND (x.weekdays IS NULL OR find_in_set(c.weekday, x.weekdays))
        ORDER BY x.slot_number DESC LIMIT 1
    );

-- Each day's slots, by its area's latest round, and how many are taken.
-- Without MERGE, MySQL would count every year's days to find one.
CREATE OR REPLACE ALGORITHM = MERGE VIEW leave_availability AS
SELECT
    q.bid_year_id, q.area_id, q.area, p.pool, c.day, c.holiday, s.slots, s.per_crew,
    (
        SELECT count(*) FROM held_leave AS h
        WHERE h.area_id = a.id AND h.pool = p.pool AND h.day = c.day
    ) AS taken
FROM area_rounds AS q
INNER JOIN areas AS a ON q.area_id = a.id
INNER JOIN leave_pools AS p ON q.bid_year_id = p.bid_year_id AND q.rules_number = p.event_number
INNER JOIN leave_calendar AS c ON q.bid_year_id = c.bid_year_id AND q.rules_number = c.event_number
INNER JOIN round_slots AS s
    ON
        q.bid_year_id = s.bid_year_id AND q.rules_number = s.rules_number
        AND q.round_number = s.round_number AND q.area_id = s.area_id
        AND p.pool = s.pool AND c.day = s.day;

-- What each user earns in each pay period, under 5 U.S.C. 6303: by the years of service that are
-- complete on its first day. Each setting of the rules has its own periods.
CREATE OR REPLACE VIEW period_accruals AS
SELECT
    r.bid_year_id, r.event_number AS rules_number, u.user_id, c.pay_period,
    CASE
        WHEN timestampdiff(YEAR, u.scd_date, c.day) >= 15 THEN 8
        WHEN timestampdiff(YEAR, u.scd_date, c.day) < 3 THEN 4
        WHEN c.pay_period = r.pay_periods THEN 10
        ELSE 6
    END AS hours
FROM effective_users AS u
STRAIGHT_JOIN leave_rules AS r ON u.bid_year_id = r.bid_year_id
STRAIGHT_JOIN leave_calendar AS c FORCE INDEX (idx_leave_calendar_period)
    ON r.bid_year_id = c.bid_year_id AND r.event_number = c.event_number
WHERE c.pay_period BETWEEN 1 AND r.pay_periods AND c.day >= u.scd_date;

-- Each user's hours. accrued is null for someone who has no service date, and was given none.
CREATE OR REPLACE ALGORITHM = MERGE VIEW leave_balances AS
SELECT
    u.bid_year_id, u.id AS user_id, u.initials,
    coalesce(b.accrued, (
        SELECT sum(p.hours) FROM period_accruals AS p
        WHERE p.bid_year_id = u.bid_year_id AND p.rules_number = r.event_number AND p.user_id = u.id
    ), CASE WHEN e.scd_date IS NOT NULL THEN 0 END) AS accrued,
    coalesce(b.carried, 0) AS carried,
    coalesce((
        SELECT sum(h.hours) FROM held_leave AS h
        WHERE h.bid_year_id = u.bid_year_id AND h.user_id = u.id
    ), 0) AS used,
    b.accrued IS NOT NULL OR e.scd_date IS NOT NULL AS is_known
FROM users AS u
INNER JOIN effective_users AS e ON u.id = e.user_id
INNER JOIN leave_rules AS r
    ON u.bid_year_id = r.bid_year_id AND r.event_number = (
        SELECT max(x.event_number) FROM leave_rules AS x WHERE x.bid_year_id = u.bid_year_id
    )
LEFT JOIN balance_changes AS b FORCE INDEX (balance_changes_user_unique)
    ON u.bid_year_id = b.bid_year_id AND u.id = b.user_id AND NOT EXISTS (
        SELECT 1 FROM balance_changes AS later FORCE INDEX (balance_changes_user_unique)
        WHERE
            later.bid_year_id = b.bid_year_id AND later.user_id = b.user_id
            AND later.event_number > b.event_number
    );

-- Each bidder's latest wishes for each round.
CREATE OR REPLACE VIEW filed_wishes AS
SELECT
    l.bid_year_id, l.user_id, l.round_number, l.event_number,
    w.wish_rank, w.line_code, w.first_day, w.last_day,
    spent.id IS NOT NULL AS is_spent
FROM wish_lists AS l FORCE INDEX (wish_lists_user_unique)
STRAIGHT_JOIN wishes AS w FORCE INDEX (idx_wishes_list)
    ON
        l.bid_year_id = w.bid_year_id AND l.user_id = w.user_id
        AND l.round_number = w.round_number AND l.event_number = w.event_number
LEFT JOIN wish_lists AS spent FORCE INDEX (wish_lists_user_unique)
    ON
        l.bid_year_id = spent.bid_year_id AND l.user_id = spent.user_id
        AND l.round_number = spent.round_number AND l.event_number < spent.event_number
WHERE
    NOT l.is_spent AND NOT EXISTS (
        SELECT 1 FROM wish_lists AS later FORCE INDEX (wish_lists_user_unique)
        WHERE
            later.bid_year_id = l.bid_year_id AND later.user_id = l.user_id
            AND later.round_number = l.round_number AND later.event_number > l.event_number
            AND NOT later.is_spent
    );

-- The event that a new row of the leave tables may cite: its year's newest, if the matrix allows
-- it.
CREATE OR REPLACE VIEW open_events AS
SELECT c.bid_year_id, e.sequence_number AS event_number, c.event_type, c.user_id
FROM open_changes AS c
INNER JOIN audit_events AS e ON c.bid_year_id = e.bid_year_id AND c.audit_event_id = e.id;

-- The aliases of void years, and of their areas and users.
CREATE OR REPLACE VIEW void_aliases AS
SELECT n.id, n.alias_id
FROM canonical_address_alias AS n
INNER JOIN bid_years AS y ON y.voided_at IS NOT NULL
WHERE y.id = CASE n.target_kind
    WHEN 'bid_year' THEN n.target_id
    WHEN 'area' THEN (SELECT a.bid_year_id FROM areas AS a WHERE a.id = n.target_id)
    WHEN 'user' THEN (SELECT u.bid_year_id FROM users AS u WHERE u.id = n.target_id)
END;

-- The addresses that void years held until they were voided.
CREATE OR REPLACE VIEW void_addresses AS
SELECT
    'bid_year' AS kind, id, id AS bid_year_id, year, '' AS code,
    canonical_address AS address, created_at, voided_at
FROM bid_years
WHERE voided_at IS NOT NULL
UNION ALL
SELECT
    'area' AS kind, a.id, a.bid_year_id, y.year, a.code,
    concat(y.canonical_address, '/areas/', a.code) AS address, a.created_at, y.voided_at
FROM areas AS a
INNER JOIN bid_years AS y ON a.bid_year_id = y.id
WHERE y.voided_at IS NOT NULL
UNION ALL
SELECT
    'user' AS kind, u.id, u.bid_year_id, y.year, u.initials AS code,
    concat(y.canonical_address, '/users/', u.initials) AS address, u.created_at, y.voided_at
FROM users AS u
INNER JOIN bid_years AS y ON u.bid_year_id = y.id
WHERE y.voided_at IS NOT NULL;

-- ==== Triggers on bid_years ====

-- updated_at follows the year's own fields, not its revision.
CREATE TRIGGER IF NOT EXISTS bid_years_touch BEFORE UPDATE ON bid_years
FOR EACH ROW BEGIN
    IF NOT (
        (NEW.year, NEW.label, NEW.start_date, NEW.pay_periods)
        <=> (OLD.year, OLD.label, OLD.start_date, OLD.pay_periods)
    )
    OR NEW.bootstrap_complete <> OLD.bootstrap_complete
    OR NEW.lifecycle_state <> OLD.lifecycle_state THEN
        SET NEW.updated_at = utc_timestamp(6);
    END IF;
END;

-- A year anchors its history and its system area, so it stays.
CREATE TRIGGER IF NOT EXISTS bid_years_no_delete BEFORE DELETE ON bid_years
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a bid year cannot be deleted';

CREATE TRIGGER IF NOT EXISTS bid_years_add_system_area AFTER INSERT ON bid_years
FOR EACH ROW
    INSERT INTO areas (bid_year_id, code, is_system) VALUES (NEW.id, 'NO BID', 1);

CREATE TRIGGER IF NOT EXISTS bid_years_edit_needs_permission BEFORE UPDATE ON bid_years
FOR EACH ROW BEGIN
    IF NOT (
        (NEW.year, cast(NEW.label AS BINARY), NEW.start_date, NEW.pay_periods)
        <=> (OLD.year, cast(OLD.label AS BINARY), OLD.start_date, OLD.pay_periods)
    )
    AND NOT EXISTS (
        SELECT 1 FROM allowed_operations
        WHERE bid_year_id = OLD.id AND operation = 'update_bid_year'
        LOCK IN SHARE MODE
    ) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'OperationNotAllowed: a locked year cannot be edited';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS bid_years_mark_needs_permission BEFORE UPDATE ON bid_years
FOR EACH ROW BEGIN
    IF
        NEW.bootstrap_complete > OLD.bootstrap_complete
        AND NOT EXISTS (
            SELECT 1 FROM allowed_operations
            WHERE bid_year_id = OLD.id AND operation = 'mark_bootstrap_complete'
            LOCK IN SHARE MODE
        ) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'OperationNotAllowed: a locked year keeps its bootstrap flag';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS bid_years_unmark_needs_permission BEFORE UPDATE ON bid_years
FOR EACH ROW BEGIN
    IF
        NEW.bootstrap_complete < OLD.bootstrap_complete
        AND NOT EXISTS (
            SELECT 1 FROM allowed_operations
            WHERE bid_year_id = OLD.id AND operation = 'mark_bootstrap_incomplete'
            LOCK IN SHARE MODE
        ) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'OperationNotAllowed: a locked year keeps its bootstrap flag';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS bid_years_start_as_draft BEFORE INSERT ON bid_years
FOR EACH ROW BEGIN
    IF NEW.lifecycle_state <> 'Draft' THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidStateTransition: a year starts as Draft';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS bid_years_step_in_order BEFORE UPDATE ON bid_years
FOR EACH ROW BEGIN
    IF
        NEW.lifecycle_state <> OLD.lifecycle_state
        AND (OLD.lifecycle_state, NEW.lifecycle_state) NOT IN (
            ('Draft', 'BootstrapComplete'),
            ('BootstrapComplete', 'Canonicalized'),
            ('Canonicalized', 'BiddingActive'),
            ('BiddingActive', 'BiddingClosed')
        ) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidStateTransition: a year moves one step forward at a time';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS bid_years_step_needs_event BEFORE UPDATE ON bid_years
FOR EACH ROW BEGIN
    IF
        NEW.lifecycle_state <> OLD.lifecycle_state
        AND NOT EXISTS (
            SELECT 1 FROM audit_events
            WHERE
                bid_year_id = OLD.id
                AND event_type = concat('BidYearTransitionedTo', NEW.lifecycle_state)
        ) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidStateTransition: a step needs its event first';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS bid_years_step_needs_flag BEFORE UPDATE ON bid_years
FOR EACH ROW BEGIN
    IF
        OLD.lifecycle_state = 'Draft' AND NEW.lifecycle_state = 'BootstrapComplete'
        AND NOT NEW.bootstrap_complete THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'BootstrapIncomplete: bootstrap is not marked complete';
    END IF;
END;

-- One trigger, so that a year with several faults gets the same error on both engines.
CREATE TRIGGER IF NOT EXISTS bid_years_lock_needs_whole_roster BEFORE UPDATE ON bid_years
FOR EACH ROW BEGIN
    IF OLD.lifecycle_state = 'BootstrapComplete' AND NEW.lifecycle_state = 'Canonicalized' THEN
        IF NOT NEW.bootstrap_complete THEN
            SIGNAL SQLSTATE '45000'
                SET MESSAGE_TEXT = 'BootstrapIncomplete: bootstrap is not marked complete';
        ELSEIF NOT EXISTS (SELECT 1 FROM users WHERE bid_year_id = OLD.id) THEN
            SIGNAL SQLSTATE '45000'
                SET MESSAGE_TEXT = 'EmptyRoster: the year has no users to lock';
        ELSEIF EXISTS (
            SELECT 1 FROM areas AS a
            WHERE a.bid_year_id = OLD.id AND a.is_system AND (
                EXISTS (
                    SELECT 1 FROM users AS u
                    WHERE u.bid_year_id = OLD.id AND u.area_id = a.id
                    LOCK IN SHARE MODE
                )
                OR EXISTS (
                    SELECT 1 FROM canonical_area_membership AS m
                    WHERE m.bid_year_id = OLD.id AND m.area_id = a.id
                )
            )
        ) THEN
            SIGNAL SQLSTATE '45000'
                SET MESSAGE_TEXT = 'UsersInNoBidArea: place every user before the lock';
        ELSEIF
            (SELECT row_count FROM canonical_row_counts WHERE bid_year_id = OLD.id)
            <> (SELECT 5 * count(*) FROM users WHERE bid_year_id = OLD.id LOCK IN SHARE MODE) THEN
            SIGNAL SQLSTATE '45000'
                SET MESSAGE_TEXT = 'CanonicalDataIncomplete: a user lacks a canonical row';
        END IF;
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS bid_years_authority_on_insert BEFORE INSERT ON bid_years
FOR EACH ROW BEGIN
    IF NOT (cast(NEW.authority AS BINARY) <=> 'draft') THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidValue: the authority of a new year is draft';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS bid_years_authority_on_update BEFORE UPDATE ON bid_years
FOR EACH ROW BEGIN
    IF
        NOT (cast(NEW.authority AS BINARY) <=> OLD.authority)
        AND NOT (
            cast(NEW.authority AS BINARY) <=> CASE
                WHEN NEW.lifecycle_state IN ('Draft', 'BootstrapComplete') THEN 'draft'
                ELSE 'enacted'
            END
        ) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidValue: authority follows the state of the year';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS bid_years_authority_follows_lock BEFORE UPDATE ON bid_years
FOR EACH ROW BEGIN
    IF NEW.lifecycle_state = 'Canonicalized' THEN
        SET NEW.authority = 'enacted';
    END IF;
END;

-- Correcting a year's number changes the address of everything in it.
CREATE TRIGGER IF NOT EXISTS bid_years_leave_aliases AFTER UPDATE ON bid_years
FOR EACH ROW BEGIN
    IF NEW.year <> OLD.year THEN
        INSERT INTO canonical_address_alias
        (alias_text, alias_kind, target_kind, target_id, valid_from, valid_until, created_by)
        SELECT
            concat(OLD.year, substr(a.address, 5)), 'previous_canonical', a.kind, a.id,
            coalesce((
                SELECT f.valid_until FROM former_addresses AS f
                WHERE f.target_kind = a.kind AND f.target_id = a.id
                ORDER BY f.valid_until DESC LIMIT 1
            ), a.created_at),
            utc_timestamp(6), 'database'
        FROM canonical_addresses AS a
        WHERE a.bid_year_id = OLD.id;
    END IF;
END;

-- The unique index closes the race. This names the cause.
CREATE TRIGGER IF NOT EXISTS bid_years_one_active BEFORE UPDATE ON bid_years
FOR EACH ROW BEGIN
    IF
        OLD.lifecycle_state = 'Canonicalized' AND NEW.lifecycle_state = 'BiddingActive'
        AND EXISTS (
            SELECT 1 FROM bid_years WHERE lifecycle_state = 'BiddingActive' AND voided_at IS NULL
        ) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'AnotherBidYearAlreadyActive: close the active year first';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS bid_years_keys_on_insert BEFORE INSERT ON bid_years
FOR EACH ROW BEGIN
    IF EXISTS (SELECT 1 FROM bid_years WHERE live_year = NEW.year) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'DuplicateBidYear: that year already exists';
    ELSEIF EXISTS (SELECT 1 FROM bid_years WHERE id = NEW.id) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: a row cannot be replaced';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS bid_years_keys_on_update BEFORE UPDATE ON bid_years
FOR EACH ROW BEGIN
    IF (NEW.id, NEW.created_at) <> (OLD.id, OLD.created_at) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: id and created_at never change';
    ELSEIF
        NEW.year <> OLD.year AND EXISTS (SELECT 1 FROM bid_years WHERE live_year = NEW.year) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'DuplicateBidYear: that year already exists';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS bid_years_values_on_insert BEFORE INSERT ON bid_years
FOR EACH ROW BEGIN
    IF NEW.year IS NULL OR NEW.lifecycle_state IS NULL THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidValue: a required column cannot be NULL';
    ELSEIF NEW.lifecycle_state LIKE '% ' THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidValue: a state cannot end in a space';
    ELSEIF
        NOT (cast(NEW.canonical_address_format_version AS BINARY) <=> 'canonical-address-v1') THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidValue: the format of a new address is canonical-address-v1';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS bid_years_values_on_update BEFORE UPDATE ON bid_years
FOR EACH ROW BEGIN
    IF
        NEW.id IS NULL OR NEW.year IS NULL OR NEW.bootstrap_complete IS NULL
        OR NEW.lifecycle_state IS NULL OR NEW.revision IS NULL OR NEW.created_at IS NULL
        OR NEW.updated_at IS NULL OR NEW.canonical_address_format_version IS NULL THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidValue: a required column cannot be NULL';
    ELSEIF NEW.lifecycle_state LIKE '% ' THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidValue: a state cannot end in a space';
    ELSEIF
        cast(NEW.canonical_address_format_version AS BINARY)
        <> OLD.canonical_address_format_version THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: a year keeps the format of its address';
    END IF;
END;

-- Every action bumps the revision first, so none applies a row that someone else left staged.
CREATE TRIGGER IF NOT EXISTS bid_years_clear_staged AFTER UPDATE ON bid_years
FOR EACH ROW BEGIN
    IF NEW.revision <> OLD.revision THEN
        DELETE FROM staged_changes
        WHERE bid_year_id = NEW.id;
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS bid_years_close_needs_rounds_closed BEFORE UPDATE ON bid_years
FOR EACH ROW BEGIN
    IF
        NEW.lifecycle_state = 'BiddingClosed' AND OLD.lifecycle_state = 'BiddingActive' AND (
            SELECT sum(step = 'opened') - sum(step = 'closed') FROM round_steps
            WHERE bid_year_id = OLD.id
        ) > 0
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'RoundNotFinished: a round is still open';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS bid_years_start_live BEFORE INSERT ON bid_years
FOR EACH ROW BEGIN
    IF NEW.voided_at IS NOT NULL THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidValue: a new year is not void';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS bid_years_void_needs_event BEFORE UPDATE ON bid_years
FOR EACH ROW BEGIN
    IF
        OLD.voided_at IS NULL AND NEW.voided_at IS NOT NULL AND NOT EXISTS (
            SELECT 1 FROM audit_events
            WHERE
                bid_year_id = OLD.id AND event_type = 'BidYearVoided'
                AND occurred_at = NEW.voided_at
        ) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: voided_at is the time of a voiding event';
    END IF;
END;

-- Every action of every release bumps the revision first, and so stops here.
CREATE TRIGGER IF NOT EXISTS bid_years_void_no_update BEFORE UPDATE ON bid_years
FOR EACH ROW BEGIN
    IF OLD.voided_at IS NOT NULL THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'OperationNotAllowed: the year is void, and can only be read';
    END IF;
END;

-- ==== Triggers on audit_event_types ====

CREATE TRIGGER IF NOT EXISTS audit_event_types_no_update BEFORE UPDATE ON audit_event_types
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: only a migration changes the event types';

CREATE TRIGGER IF NOT EXISTS audit_event_types_no_delete BEFORE DELETE ON audit_event_types
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: only a migration changes the event types';

CREATE TRIGGER IF NOT EXISTS audit_event_types_no_insert BEFORE INSERT ON audit_event_types
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: only a migration changes the event types';

-- ==== Triggers on audit_events ====

-- A year's events are numbered 1, 2, 3 with no gap, so a missing one shows.
CREATE TRIGGER IF NOT EXISTS audit_events_in_sequence BEFORE INSERT ON audit_events
FOR EACH ROW BEGIN
    IF NEW.sequence_number <> (
        SELECT coalesce(max(sequence_number), 0) + 1 FROM audit_events
        WHERE bid_year_id = NEW.bid_year_id
    ) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: an event takes the next sequence number';
    END IF;
END;

-- History is corrected by a new event, never in place.
CREATE TRIGGER IF NOT EXISTS audit_events_no_update BEFORE UPDATE ON audit_events
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: an audit event cannot be changed; add a new one';

CREATE TRIGGER IF NOT EXISTS audit_events_no_delete BEFORE DELETE ON audit_events
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: an audit event cannot be deleted; add a new one';

CREATE TRIGGER IF NOT EXISTS audit_events_keys_on_insert BEFORE INSERT ON audit_events
FOR EACH ROW BEGIN
    IF NOT EXISTS (SELECT 1 FROM bid_years WHERE id = NEW.bid_year_id) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'BidYearNotFound: an event belongs to a year';
    ELSEIF NOT EXISTS (SELECT 1 FROM audit_event_types WHERE code = NEW.event_type) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidValue: the event type is not in audit_event_types';
    ELSEIF
        EXISTS (SELECT 1 FROM audit_events WHERE id = NEW.id)
        OR EXISTS (SELECT 1 FROM audit_events WHERE uuid = NEW.uuid) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: an audit event cannot be replaced';
    ELSEIF EXISTS (SELECT 1 FROM audit_events WHERE idempotency_key = NEW.idempotency_key) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'IdempotencyConflict: an event already has that key';
    END IF;
END;

-- The opening of a round is reason enough.
CREATE TRIGGER IF NOT EXISTS audit_events_reschedule_needs_reason BEFORE INSERT ON audit_events
FOR EACH ROW BEGIN
    IF
        NEW.event_type = 'BidWindowsRescheduled'
        AND json_extract(NEW.payload, '$.round_number') IS NULL
        AND coalesce(char_length(trim(json_unquote(json_extract(NEW.payload, '$.reason')))), 0)
        NOT BETWEEN 10 AND 2000 THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidOverrideReason: a reason is 10 to 2000 characters';
    END IF;
END;

-- An event stays for good, so one that cannot be read must not get in.
CREATE TRIGGER IF NOT EXISTS audit_events_values_on_insert BEFORE INSERT ON audit_events
FOR EACH ROW BEGIN
    IF
        NEW.sequence_number IS NULL OR NEW.actor IS NULL OR NEW.occurred_at IS NULL
        OR NEW.payload IS NULL THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidValue: a required column cannot be NULL';
    ELSEIF NEW.event_type LIKE '% ' THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidValue: an event type cannot end in a space';
    ELSEIF NOT json_valid(NEW.payload) OR json_type(NEW.payload) <> 'OBJECT' THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidValue: a payload is a JSON object';
    END IF;
END;

-- A second event of this type would let every position be set anew, with no reason given.
CREATE TRIGGER IF NOT EXISTS audit_events_one_order BEFORE INSERT ON audit_events
FOR EACH ROW BEGIN
    IF NEW.event_type = 'BidOrderComputed' AND EXISTS (
        SELECT 1 FROM audit_events
        WHERE bid_year_id = NEW.bid_year_id AND event_type = 'BidOrderComputed'
    ) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'OperationNotAllowed: the order is computed once; override it';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS audit_events_void_needs_reason BEFORE INSERT ON audit_events
FOR EACH ROW BEGIN
    IF
        NEW.event_type = 'BidYearVoided'
        AND coalesce(char_length(trim(json_unquote(json_extract(NEW.payload, '$.reason')))), 0)
        NOT BETWEEN 10 AND 2000 THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidOverrideReason: a reason is 10 to 2000 characters';
    END IF;
END;

-- Halfway through a lock, canonical rows can still come and go without a new event.
CREATE TRIGGER IF NOT EXISTS audit_events_void_needs_whole_lock BEFORE INSERT ON audit_events
FOR EACH ROW BEGIN
    IF
        NEW.event_type = 'BidYearVoided' AND EXISTS (
            SELECT 1 FROM audit_events AS e
            INNER JOIN bid_years AS y ON e.bid_year_id = y.id
            WHERE
                y.id = NEW.bid_year_id AND y.lifecycle_state = 'BootstrapComplete'
                AND e.event_type = 'BidYearCanonicalized'
        ) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'OperationNotAllowed: the lock is half made; canonicalize first';
    END IF;
END;

-- The voiding event stays its year's newest, so open_changes never offers another to cite.
CREATE TRIGGER IF NOT EXISTS audit_events_none_after_void BEFORE INSERT ON audit_events
FOR EACH ROW BEGIN
    IF
        EXISTS (
            SELECT 1 FROM audit_events
            WHERE bid_year_id = NEW.bid_year_id AND event_type = 'BidYearVoided'
        ) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'OperationNotAllowed: the year is void, and can only be read';
    END IF;
END;

-- ==== Triggers on user_types ====

CREATE TRIGGER IF NOT EXISTS user_types_keys_on_insert BEFORE INSERT ON user_types
FOR EACH ROW BEGIN
    IF EXISTS (SELECT 1 FROM user_types WHERE code = NEW.code OR id = NEW.id) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidValue: that user type already exists';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS user_types_keys_on_update BEFORE UPDATE ON user_types
FOR EACH ROW BEGIN
    IF (NEW.id, NEW.code) <> (OLD.id, OLD.code) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: a user type keeps its id and code';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS user_types_keys_on_delete BEFORE DELETE ON user_types
FOR EACH ROW BEGIN
    IF EXISTS (SELECT 1 FROM users WHERE user_type = OLD.code) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: a user type in use cannot be deleted';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS user_types_values_on_update BEFORE UPDATE ON user_types
FOR EACH ROW BEGIN
    IF NEW.id IS NULL OR NEW.code IS NULL OR NEW.name IS NULL THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidValue: a required column cannot be NULL';
    ELSEIF NEW.code LIKE '% ' THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidValue: a code cannot end in a space';
    END IF;
END;

-- ==== Triggers on areas ====

CREATE TRIGGER IF NOT EXISTS areas_system_no_update BEFORE UPDATE ON areas
FOR EACH ROW BEGIN
    IF OLD.is_system AND NOT ((NEW.code, NEW.name) <=> (OLD.code, OLD.name)) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'SystemAreaProtected: NO BID cannot be renamed';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS areas_system_no_delete BEFORE DELETE ON areas
FOR EACH ROW BEGIN
    IF OLD.is_system THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'SystemAreaProtected: NO BID cannot be deleted';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS areas_create_needs_permission BEFORE INSERT ON areas
FOR EACH ROW BEGIN
    IF NOT EXISTS (
        SELECT 1 FROM allowed_operations
        WHERE bid_year_id = NEW.bid_year_id AND operation = 'create_area'
        LOCK IN SHARE MODE
    ) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'OperationNotAllowed: a locked year takes no new area';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS areas_rename_needs_permission BEFORE UPDATE ON areas
FOR EACH ROW BEGIN
    IF NOT (
        (NEW.code, cast(NEW.name AS BINARY))
        <=> (OLD.code, cast(OLD.name AS BINARY))
    )
    AND NOT EXISTS (
        SELECT 1 FROM allowed_operations
        WHERE bid_year_id = OLD.bid_year_id AND operation = 'rename_area'
        LOCK IN SHARE MODE
    ) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'OperationNotAllowed: a locked year keeps its area names';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS areas_delete_needs_permission BEFORE DELETE ON areas
FOR EACH ROW BEGIN
    IF NOT EXISTS (
        SELECT 1 FROM allowed_operations
        WHERE bid_year_id = OLD.bid_year_id AND operation = 'delete_area'
        LOCK IN SHARE MODE
    ) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'OperationNotAllowed: a locked year keeps its areas';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS areas_keys_on_insert BEFORE INSERT ON areas
FOR EACH ROW BEGIN
    IF EXISTS (SELECT 1 FROM areas WHERE bid_year_id = NEW.bid_year_id AND code = NEW.code) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'DuplicateArea: the year already has that area code';
    ELSEIF EXISTS (SELECT 1 FROM areas WHERE id = NEW.id) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: a row cannot be replaced';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS areas_keys_on_update BEFORE UPDATE ON areas
FOR EACH ROW BEGIN
    IF NEW.bid_year_id <> OLD.bid_year_id THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'OperationNotAllowed: a row cannot move to another year';
    ELSEIF (NEW.id, NEW.created_at) <> (OLD.id, OLD.created_at) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: id and created_at never change';
    ELSEIF
        NEW.code <> OLD.code AND NOT OLD.is_system
        AND EXISTS (SELECT 1 FROM areas WHERE bid_year_id = NEW.bid_year_id AND code = NEW.code)
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'DuplicateArea: the year already has that area code';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS areas_keys_on_delete BEFORE DELETE ON areas
FOR EACH ROW BEGIN
    IF
        NOT OLD.is_system
        AND EXISTS (SELECT 1 FROM users WHERE bid_year_id = OLD.bid_year_id AND area_id = OLD.id)
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'AreaNotEmpty: move or delete the users of the area first';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS areas_leave_alias AFTER UPDATE ON areas
FOR EACH ROW BEGIN
    IF NEW.code <> OLD.code THEN
        INSERT INTO canonical_address_alias
        (alias_text, alias_kind, target_kind, target_id, valid_from, valid_until, created_by)
        SELECT
            concat(canonical_address, '/areas/', OLD.code), 'rename', 'area', OLD.id,
            coalesce((
                SELECT valid_until FROM former_addresses
                WHERE target_kind = 'area' AND target_id = OLD.id
                ORDER BY valid_until DESC LIMIT 1
            ), OLD.created_at),
            utc_timestamp(6), 'database'
        FROM bid_years
        WHERE id = OLD.bid_year_id;
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS areas_values_on_update BEFORE UPDATE ON areas
FOR EACH ROW BEGIN
    IF
        NEW.id IS NULL OR NEW.bid_year_id IS NULL OR NEW.code IS NULL OR NEW.is_system IS NULL
        OR NEW.created_at IS NULL THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidValue: a required column cannot be NULL';
    ELSEIF NEW.code LIKE '% ' THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidValue: a code cannot end in a space';
    ELSEIF NEW.is_system <> OLD.is_system AND NEW.code = OLD.code THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'SystemAreaProtected: NO BID, and no other, is the system area';
    END IF;
END;

-- ==== Triggers on users ====

CREATE TRIGGER IF NOT EXISTS users_create_needs_permission BEFORE INSERT ON users
FOR EACH ROW BEGIN
    IF NOT EXISTS (
        SELECT 1 FROM allowed_operations
        WHERE bid_year_id = NEW.bid_year_id AND operation = 'create_user'
        LOCK IN SHARE MODE
    ) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'OperationNotAllowed: a locked year takes no new user';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS users_delete_needs_permission BEFORE DELETE ON users
FOR EACH ROW BEGIN
    IF NOT EXISTS (
        SELECT 1 FROM allowed_operations
        WHERE bid_year_id = OLD.bid_year_id AND operation = 'delete_user'
        LOCK IN SHARE MODE
    ) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'OperationNotAllowed: a locked year keeps its users';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS users_name_needs_permission BEFORE UPDATE ON users
FOR EACH ROW BEGIN
    IF
        NEW.name <> OLD.name
        AND NOT EXISTS (
            SELECT 1 FROM allowed_operations
            WHERE bid_year_id = OLD.bid_year_id AND operation = 'update_user_name'
            LOCK IN SHARE MODE
        ) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'OperationNotAllowed: names cannot be changed in this state';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS users_initials_need_permission BEFORE UPDATE ON users
FOR EACH ROW BEGIN
    IF
        NEW.initials <> OLD.initials
        AND NOT EXISTS (
            SELECT 1 FROM allowed_operations
            WHERE bid_year_id = OLD.bid_year_id AND operation = 'update_user_initials'
            LOCK IN SHARE MODE
        ) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'OperationNotAllowed: initials cannot be changed in this state';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS users_area_needs_permission BEFORE UPDATE ON users
FOR EACH ROW BEGIN
    IF
        NEW.area_id <> OLD.area_id
        AND NOT EXISTS (
            SELECT 1 FROM allowed_operations
            WHERE bid_year_id = OLD.bid_year_id AND operation = 'assign_user_to_area'
            LOCK IN SHARE MODE
        ) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'OperationNotAllowed: after the lock, override the area';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS users_crew_needs_permission BEFORE UPDATE ON users
FOR EACH ROW BEGIN
    IF
        NOT (NEW.crew <=> OLD.crew)
        AND NOT EXISTS (
            SELECT 1 FROM allowed_operations
            WHERE bid_year_id = OLD.bid_year_id AND operation = 'assign_user_to_crew'
            LOCK IN SHARE MODE
        ) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'OperationNotAllowed: after the lock, override the crew';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS users_edit_needs_permission BEFORE UPDATE ON users
FOR EACH ROW BEGIN
    IF NOT (
        (NEW.cumulative_bu_date, NEW.bu_date, NEW.eod_date, NEW.scd_date, NEW.lottery)
        <=> (OLD.cumulative_bu_date, OLD.bu_date, OLD.eod_date, OLD.scd_date, OLD.lottery)
        AND NEW.user_type <=> OLD.user_type
        AND NEW.excluded_from_bidding = OLD.excluded_from_bidding
    )
    AND NOT EXISTS (
        SELECT 1 FROM allowed_operations
        WHERE bid_year_id = OLD.bid_year_id AND operation = 'update_user'
        LOCK IN SHARE MODE
    ) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'OperationNotAllowed: a user of a locked year cannot be edited';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS users_keys_on_insert BEFORE INSERT ON users
FOR EACH ROW BEGIN
    IF EXISTS (
        SELECT 1 FROM users WHERE bid_year_id = NEW.bid_year_id AND initials = NEW.initials
    ) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'DuplicateInitials: those initials are taken in this year';
    ELSEIF
        NOT EXISTS (SELECT 1 FROM areas WHERE bid_year_id = NEW.bid_year_id AND id = NEW.area_id)
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'AreaNotFound: the year has no such area';
    ELSEIF
        NEW.user_type IS NOT NULL
        AND NOT EXISTS (SELECT 1 FROM user_types WHERE code = NEW.user_type) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidValue: add the user type to user_types first';
    ELSEIF EXISTS (SELECT 1 FROM users WHERE id = NEW.id) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: a row cannot be replaced';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS users_keys_on_update BEFORE UPDATE ON users
FOR EACH ROW BEGIN
    IF NEW.bid_year_id <> OLD.bid_year_id THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'OperationNotAllowed: a row cannot move to another year';
    ELSEIF (NEW.id, NEW.created_at) <> (OLD.id, OLD.created_at) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: id and created_at never change';
    ELSEIF NEW.initials <> OLD.initials AND EXISTS (
        SELECT 1 FROM users WHERE bid_year_id = NEW.bid_year_id AND initials = NEW.initials
    ) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'DuplicateInitials: those initials are taken in this year';
    ELSEIF
        NOT EXISTS (SELECT 1 FROM areas WHERE bid_year_id = NEW.bid_year_id AND id = NEW.area_id)
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'AreaNotFound: the year has no such area';
    ELSEIF
        NEW.user_type IS NOT NULL
        AND NOT EXISTS (SELECT 1 FROM user_types WHERE code = NEW.user_type) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidValue: add the user type to user_types first';
    END IF;
END;

-- ORDER BY and not max(), which under ONLY_FULL_GROUP_BY fails in MariaDB on a trigger's next run.
CREATE TRIGGER IF NOT EXISTS users_leave_alias AFTER UPDATE ON users
FOR EACH ROW BEGIN
    IF NEW.initials <> OLD.initials THEN
        INSERT INTO canonical_address_alias
        (alias_text, alias_kind, target_kind, target_id, valid_from, valid_until, created_by)
        SELECT
            concat(canonical_address, '/users/', OLD.initials), 'rename', 'user', OLD.id,
            coalesce((
                SELECT valid_until FROM former_addresses
                WHERE target_kind = 'user' AND target_id = OLD.id
                ORDER BY valid_until DESC LIMIT 1
            ), OLD.created_at),
            utc_timestamp(6), 'database'
        FROM bid_years
        WHERE id = OLD.bid_year_id;
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS users_values_on_update BEFORE UPDATE ON users
FOR EACH ROW BEGIN
    IF
        NEW.id IS NULL OR NEW.bid_year_id IS NULL OR NEW.initials IS NULL OR NEW.name IS NULL
        OR NEW.area_id IS NULL OR NEW.excluded_from_bidding IS NULL OR NEW.created_at IS NULL THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidValue: a required column cannot be NULL';
    ELSEIF NEW.initials LIKE '% ' OR NEW.user_type LIKE '% ' THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidValue: initials or a user type cannot end in a space';
    END IF;
END;

-- From the lock's snapshot on, a rename goes on the record even if it is typed by hand.
-- Two kinds have an event of their own: one that the year's newest event has just announced, and
-- one that an import has staged. verify reports a name that gets past in either way.
-- Names are compared as bytes, since a name may gain a trailing space.
CREATE TRIGGER IF NOT EXISTS users_record_rename AFTER UPDATE ON users
FOR EACH ROW BEGIN
    DECLARE same_name BOOLEAN DEFAULT cast(NEW.name AS BINARY) = cast(OLD.name AS BINARY);
    DECLARE newest BIGINT;
    IF (NEW.initials <> OLD.initials OR NOT same_name) AND EXISTS (
        SELECT 1 FROM audit_events
        WHERE bid_year_id = OLD.bid_year_id AND event_type = 'BidYearCanonicalized'
        LOCK IN SHARE MODE
    ) AND NOT EXISTS (
        SELECT 1 FROM staged_changes
        WHERE
            bid_year_id = OLD.bid_year_id AND user_id = OLD.id
            AND NEW.initials = OLD.initials AND cast(name AS BINARY) = cast(NEW.name AS BINARY)
    ) THEN
        SET newest = (
            SELECT sequence_number FROM audit_events
            WHERE bid_year_id = OLD.bid_year_id
            ORDER BY sequence_number DESC LIMIT 1
        );
        IF NOT EXISTS (
            SELECT 1 FROM audit_events
            WHERE
                bid_year_id = OLD.bid_year_id AND sequence_number = newest
                AND event_type = 'UserUpdated' AND user_id = OLD.id
                AND cast(NEW.initials AS BINARY)
                = coalesce(json_unquote(json_extract(payload, '$.after.initials')), OLD.initials)
                AND cast(NEW.name AS BINARY)
                = coalesce(json_unquote(json_extract(payload, '$.after.name')), OLD.name)
        ) THEN
            INSERT INTO audit_events
            (bid_year_id, sequence_number, event_type, actor, user_id, payload)
            VALUES (OLD.bid_year_id, newest + 1, 'UserUpdated', 'database', OLD.id, json_object(
                'user_id', OLD.id, 'initials', NEW.initials, 'name', NEW.name, 'account', user(),
                'before', json_merge_patch('{}', json_object(
                    'initials', nullif(OLD.initials, NEW.initials),
                    'name', CASE WHEN NOT same_name THEN OLD.name END
                )),
                'after', json_merge_patch('{}', json_object(
                    'initials', nullif(NEW.initials, OLD.initials),
                    'name', CASE WHEN NOT same_name THEN NEW.name END
                ))
            ));
        END IF;
    END IF;
END;

-- ==== Triggers on canonical_area_membership ====

CREATE TRIGGER IF NOT EXISTS canonical_area_membership_insert_needs_snapshot
BEFORE INSERT ON canonical_area_membership
FOR EACH ROW BEGIN
    IF NEW.last_event_id IS NOT NULL OR NOT EXISTS (
        SELECT 1 FROM audit_events AS e
        INNER JOIN bid_years AS y ON e.bid_year_id = y.id
        WHERE
            e.id = NEW.audit_event_id AND e.event_type = 'BidYearCanonicalized'
            AND y.id = NEW.bid_year_id AND y.lifecycle_state = 'BootstrapComplete'
        LOCK IN SHARE MODE
    ) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'OperationNotAllowed: only the lock adds canonical rows';
    END IF;
END;

-- Until the step to Canonicalized, a half-made set of rows can still be cleared.
CREATE TRIGGER IF NOT EXISTS canonical_area_membership_no_delete_once_locked
BEFORE DELETE ON canonical_area_membership
FOR EACH ROW BEGIN
    IF NOT EXISTS (
        SELECT 1 FROM bid_years
        WHERE id = OLD.bid_year_id AND lifecycle_state = 'BootstrapComplete'
        LOCK IN SHARE MODE
    ) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: a locked year keeps its canonical rows';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS canonical_area_membership_update_needs_event
BEFORE UPDATE ON canonical_area_membership
FOR EACH ROW BEGIN
    IF NEW.last_event_id <=> OLD.last_event_id OR NOT EXISTS (
        SELECT 1 FROM open_changes
        WHERE
            bid_year_id = OLD.bid_year_id AND audit_event_id = NEW.last_event_id
            AND coalesce(user_id, OLD.user_id) = OLD.user_id
            AND event_type = 'UserAreaAssignmentOverridden'
        LOCK IN SHARE MODE
    ) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: a change needs a new event of a fitting type';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS canonical_area_membership_to_real_area
BEFORE UPDATE ON canonical_area_membership
FOR EACH ROW BEGIN
    IF
        NOT EXISTS (SELECT 1 FROM areas WHERE bid_year_id = OLD.bid_year_id AND id = NEW.area_id)
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'AreaNotFound: the year has no such area';
    ELSEIF EXISTS (SELECT 1 FROM areas WHERE id = NEW.area_id AND is_system) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'SystemAreaProtected: nobody can be overridden into NO BID';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS canonical_area_membership_keys_on_update
BEFORE UPDATE ON canonical_area_membership
FOR EACH ROW BEGIN
    IF
        (NEW.id, NEW.bid_year_id, NEW.user_id, NEW.audit_event_id)
        <> (OLD.id, OLD.bid_year_id, OLD.user_id, OLD.audit_event_id) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: a canonical row keeps its keys';
    END IF;
END;

-- Even under a fitting event, NULL must not turn a key into 0.
CREATE TRIGGER IF NOT EXISTS canonical_area_membership_update_needs_keys
BEFORE UPDATE ON canonical_area_membership
FOR EACH ROW BEGIN
    IF
        NEW.id IS NULL OR NEW.bid_year_id IS NULL OR NEW.user_id IS NULL
        OR NEW.audit_event_id IS NULL THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidValue: a required column cannot be NULL';
    END IF;
END;

-- ==== Triggers on canonical_eligibility ====

CREATE TRIGGER IF NOT EXISTS canonical_eligibility_insert_needs_snapshot
BEFORE INSERT ON canonical_eligibility
FOR EACH ROW BEGIN
    IF NEW.last_event_id IS NOT NULL OR NOT EXISTS (
        SELECT 1 FROM audit_events AS e
        INNER JOIN bid_years AS y ON e.bid_year_id = y.id
        WHERE
            e.id = NEW.audit_event_id AND e.event_type = 'BidYearCanonicalized'
            AND y.id = NEW.bid_year_id AND y.lifecycle_state = 'BootstrapComplete'
        LOCK IN SHARE MODE
    ) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'OperationNotAllowed: only the lock adds canonical rows';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS canonical_eligibility_no_delete_once_locked
BEFORE DELETE ON canonical_eligibility
FOR EACH ROW BEGIN
    IF NOT EXISTS (
        SELECT 1 FROM bid_years
        WHERE id = OLD.bid_year_id AND lifecycle_state = 'BootstrapComplete'
        LOCK IN SHARE MODE
    ) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: a locked year keeps its canonical rows';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS canonical_eligibility_update_needs_event
BEFORE UPDATE ON canonical_eligibility
FOR EACH ROW BEGIN
    IF NEW.last_event_id <=> OLD.last_event_id OR NOT EXISTS (
        SELECT 1 FROM open_changes
        WHERE
            bid_year_id = OLD.bid_year_id AND audit_event_id = NEW.last_event_id
            AND coalesce(user_id, OLD.user_id) = OLD.user_id
            AND event_type = 'UserEligibilityOverridden'
        LOCK IN SHARE MODE
    ) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: a change needs a new event of a fitting type';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS canonical_eligibility_keys_on_update
BEFORE UPDATE ON canonical_eligibility
FOR EACH ROW BEGIN
    IF
        (NEW.id, NEW.bid_year_id, NEW.user_id, NEW.audit_event_id)
        <> (OLD.id, OLD.bid_year_id, OLD.user_id, OLD.audit_event_id) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: a canonical row keeps its keys';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS canonical_eligibility_update_needs_keys
BEFORE UPDATE ON canonical_eligibility
FOR EACH ROW BEGIN
    IF
        NEW.id IS NULL OR NEW.bid_year_id IS NULL OR NEW.user_id IS NULL
        OR NEW.audit_event_id IS NULL THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidValue: a required column cannot be NULL';
    END IF;
END;

-- ==== Triggers on canonical_bid_order ====

CREATE TRIGGER IF NOT EXISTS canonical_bid_order_insert_needs_snapshot
BEFORE INSERT ON canonical_bid_order
FOR EACH ROW BEGIN
    IF NEW.last_event_id IS NOT NULL OR NOT EXISTS (
        SELECT 1 FROM audit_events AS e
        INNER JOIN bid_years AS y ON e.bid_year_id = y.id
        WHERE
            e.id = NEW.audit_event_id AND e.event_type = 'BidYearCanonicalized'
            AND y.id = NEW.bid_year_id AND y.lifecycle_state = 'BootstrapComplete'
        LOCK IN SHARE MODE
    ) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'OperationNotAllowed: only the lock adds canonical rows';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS canonical_bid_order_no_delete_once_locked
BEFORE DELETE ON canonical_bid_order
FOR EACH ROW BEGIN
    IF NOT EXISTS (
        SELECT 1 FROM bid_years
        WHERE id = OLD.bid_year_id AND lifecycle_state = 'BootstrapComplete'
        LOCK IN SHARE MODE
    ) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: a locked year keeps its canonical rows';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS canonical_bid_order_keys_on_update BEFORE UPDATE ON canonical_bid_order
FOR EACH ROW BEGIN
    IF
        (NEW.id, NEW.bid_year_id, NEW.user_id, NEW.audit_event_id)
        <> (OLD.id, OLD.bid_year_id, OLD.user_id, OLD.audit_event_id) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: a canonical row keeps its keys';
    END IF;
END;

-- One user's override shifts others, so here the event may be about someone else.
CREATE TRIGGER IF NOT EXISTS canonical_bid_order_update_needs_event
BEFORE UPDATE ON canonical_bid_order
FOR EACH ROW BEGIN
    IF NEW.last_event_id <=> OLD.last_event_id OR NOT EXISTS (
        SELECT 1 FROM open_changes
        WHERE
            bid_year_id = OLD.bid_year_id AND audit_event_id = NEW.last_event_id
            AND event_type IN (
                'BidOrderComputed', 'UserBidOrderOverridden', 'UserSeniorityOverridden',
                'UserAreaAssignmentOverridden', 'UserEligibilityOverridden'
            )
        LOCK IN SHARE MODE
    ) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: a change needs a new event of a fitting type';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS canonical_bid_order_update_needs_keys
BEFORE UPDATE ON canonical_bid_order
FOR EACH ROW BEGIN
    IF
        NEW.id IS NULL OR NEW.bid_year_id IS NULL OR NEW.user_id IS NULL
        OR NEW.audit_event_id IS NULL THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidValue: a required column cannot be NULL';
    END IF;
END;

-- ==== Triggers on canonical_bid_windows ====

CREATE TRIGGER IF NOT EXISTS canonical_bid_windows_insert_needs_snapshot
BEFORE INSERT ON canonical_bid_windows
FOR EACH ROW BEGIN
    IF NEW.last_event_id IS NOT NULL OR NOT EXISTS (
        SELECT 1 FROM audit_events AS e
        INNER JOIN bid_years AS y ON e.bid_year_id = y.id
        WHERE
            e.id = NEW.audit_event_id AND e.event_type = 'BidYearCanonicalized'
            AND y.id = NEW.bid_year_id AND y.lifecycle_state = 'BootstrapComplete'
        LOCK IN SHARE MODE
    ) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'OperationNotAllowed: only the lock adds canonical rows';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS canonical_bid_windows_no_delete_once_locked
BEFORE DELETE ON canonical_bid_windows
FOR EACH ROW BEGIN
    IF NOT EXISTS (
        SELECT 1 FROM bid_years
        WHERE id = OLD.bid_year_id AND lifecycle_state = 'BootstrapComplete'
        LOCK IN SHARE MODE
    ) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: a locked year keeps its canonical rows';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS canonical_bid_windows_keys_on_update
BEFORE UPDATE ON canonical_bid_windows
FOR EACH ROW BEGIN
    IF
        (NEW.id, NEW.bid_year_id, NEW.user_id, NEW.audit_event_id)
        <> (OLD.id, OLD.bid_year_id, OLD.user_id, OLD.audit_event_id) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: a canonical row keeps its keys';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS canonical_bid_windows_update_needs_event
BEFORE UPDATE ON canonical_bid_windows
FOR EACH ROW BEGIN
    IF NEW.last_event_id <=> OLD.last_event_id OR NOT EXISTS (
        SELECT 1 FROM open_changes
        WHERE
            bid_year_id = OLD.bid_year_id AND audit_event_id = NEW.last_event_id
            AND coalesce(user_id, OLD.user_id) = OLD.user_id
            AND event_type IN (
                'BidWindowsComputed', 'BidWindowsRescheduled', 'UserBidWindowOverridden',
                'UserBidWindowOverrideCleared', 'UserEligibilityOverridden'
            )
        LOCK IN SHARE MODE
    ) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: a change needs a new event of a fitting type';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS canonical_bid_windows_update_needs_keys
BEFORE UPDATE ON canonical_bid_windows
FOR EACH ROW BEGIN
    IF
        NEW.id IS NULL OR NEW.bid_year_id IS NULL OR NEW.user_id IS NULL
        OR NEW.audit_event_id IS NULL THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidValue: a required column cannot be NULL';
    END IF;
END;

-- ==== Triggers on canonical_crew ====

CREATE TRIGGER IF NOT EXISTS canonical_crew_insert_needs_snapshot BEFORE INSERT ON canonical_crew
FOR EACH ROW BEGIN
    IF NEW.last_event_id IS NOT NULL OR NOT EXISTS (
        SELECT 1 FROM audit_events AS e
        INNER JOIN bid_years AS y ON e.bid_year_id = y.id
        WHERE
            e.id = NEW.audit_event_id AND e.event_type = 'BidYearCanonicalized'
            AND y.id = NEW.bid_year_id AND y.lifecycle_state = 'BootstrapComplete'
        LOCK IN SHARE MODE
    ) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'OperationNotAllowed: only the lock adds canonical rows';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS canonical_crew_no_delete_once_locked BEFORE DELETE ON canonical_crew
FOR EACH ROW BEGIN
    IF NOT EXISTS (
        SELECT 1 FROM bid_years
        WHERE id = OLD.bid_year_id AND lifecycle_state = 'BootstrapComplete'
        LOCK IN SHARE MODE
    ) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: a locked year keeps its canonical rows';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS canonical_crew_update_needs_event BEFORE UPDATE ON canonical_crew
FOR EACH ROW BEGIN
    IF NEW.last_event_id <=> OLD.last_event_id OR NOT EXISTS (
        SELECT 1 FROM open_changes
        WHERE
            bid_year_id = OLD.bid_year_id AND audit_event_id = NEW.last_event_id
            AND coalesce(user_id, OLD.user_id) = OLD.user_id
            AND event_type = 'UserCrewOverridden'
        LOCK IN SHARE MODE
    ) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: a change needs a new event of a fitting type';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS canonical_crew_keys_on_update BEFORE UPDATE ON canonical_crew
FOR EACH ROW BEGIN
    IF
        (NEW.id, NEW.bid_year_id, NEW.user_id, NEW.audit_event_id)
        <> (OLD.id, OLD.bid_year_id, OLD.user_id, OLD.audit_event_id) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: a canonical row keeps its keys';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS canonical_crew_update_needs_keys BEFORE UPDATE ON canonical_crew
FOR EACH ROW BEGIN
    IF
        NEW.id IS NULL OR NEW.bid_year_id IS NULL OR NEW.user_id IS NULL
        OR NEW.audit_event_id IS NULL THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidValue: a required column cannot be NULL';
    END IF;
END;

-- ==== Triggers on lifecycle_permissions ====

CREATE TRIGGER IF NOT EXISTS lifecycle_permissions_no_update BEFORE UPDATE ON lifecycle_permissions
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: only a migration changes the permission matrix';

CREATE TRIGGER IF NOT EXISTS lifecycle_permissions_no_delete BEFORE DELETE ON lifecycle_permissions
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: only a migration changes the permission matrix';

CREATE TRIGGER IF NOT EXISTS lifecycle_permissions_no_insert BEFORE INSERT ON lifecycle_permissions
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: only a migration changes the permission matrix';

-- ==== Triggers on canonical_address_alias ====

-- Aliases cite no event and have no row in the matrix, so they need guards of their own.
CREATE TRIGGER IF NOT EXISTS canonical_address_alias_void_no_insert
BEFORE INSERT ON canonical_address_alias
FOR EACH ROW BEGIN
    IF
        EXISTS (
            SELECT 1 FROM bid_years AS y
            WHERE y.voided_at IS NOT NULL AND y.id = CASE NEW.target_kind
                WHEN 'bid_year' THEN NEW.target_id
                WHEN 'area' THEN (SELECT a.bid_year_id FROM areas AS a WHERE a.id = NEW.target_id)
                WHEN 'user' THEN (SELECT u.bid_year_id FROM users AS u WHERE u.id = NEW.target_id)
            END
        ) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'OperationNotAllowed: the year is void, and can only be read';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS canonical_address_alias_void_no_update
BEFORE UPDATE ON canonical_address_alias
FOR EACH ROW BEGIN
    IF
        EXISTS (
            SELECT 1 FROM bid_years AS y
            WHERE y.voided_at IS NOT NULL AND y.id = CASE NEW.target_kind
                WHEN 'bid_year' THEN NEW.target_id
                WHEN 'area' THEN (SELECT a.bid_year_id FROM areas AS a WHERE a.id = NEW.target_id)
                WHEN 'user' THEN (SELECT u.bid_year_id FROM users AS u WHERE u.id = NEW.target_id)
            END
        )
        OR EXISTS (SELECT 1 FROM void_aliases WHERE id = OLD.id) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'OperationNotAllowed: the year is void, and can only be read';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS canonical_address_alias_void_no_delete
BEFORE DELETE ON canonical_address_alias
FOR EACH ROW BEGIN
    IF EXISTS (SELECT 1 FROM void_aliases WHERE id = OLD.id) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'OperationNotAllowed: the year is void, and can only be read';
    END IF;
END;

-- ==== Triggers on seniority_overrides ====

CREATE TRIGGER IF NOT EXISTS seniority_overrides_insert_needs_event
BEFORE INSERT ON seniority_overrides
FOR EACH ROW BEGIN
    IF
        NOT EXISTS (
            SELECT 1 FROM open_changes
            WHERE
                bid_year_id = NEW.bid_year_id AND audit_event_id = NEW.last_event_id
                AND user_id = NEW.user_id AND event_type = 'UserSeniorityOverridden'
            LOCK IN SHARE MODE
        ) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: a change needs a new event of a fitting type';
    ELSEIF
        NOT EXISTS (
            SELECT 1 FROM users WHERE bid_year_id = NEW.bid_year_id AND id = NEW.user_id
        ) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'UserNotFound: the year has no such user';
    ELSEIF
        EXISTS (SELECT 1 FROM seniority_overrides WHERE id = NEW.id) OR EXISTS (
            SELECT 1 FROM seniority_overrides
            WHERE bid_year_id = NEW.bid_year_id AND user_id = NEW.user_id
        ) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: a row cannot be replaced';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS seniority_overrides_update_needs_event
BEFORE UPDATE ON seniority_overrides
FOR EACH ROW BEGIN
    IF
        NOT (
            (NEW.id, NEW.bid_year_id, NEW.user_id) <=> (OLD.id, OLD.bid_year_id, OLD.user_id)
        ) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: a seniority override keeps its keys';
    ELSEIF
        NEW.last_event_id = OLD.last_event_id OR NOT EXISTS (
            SELECT 1 FROM open_changes
            WHERE
                bid_year_id = NEW.bid_year_id AND audit_event_id = NEW.last_event_id
                AND user_id = NEW.user_id AND event_type = 'UserSeniorityOverridden'
            LOCK IN SHARE MODE
        ) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: a change needs a new event of a fitting type';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS seniority_overrides_no_delete BEFORE DELETE ON seniority_overrides
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a seniority override stays; override it again';

-- ==== Triggers on leave_rules ====

CREATE TRIGGER IF NOT EXISTS leave_rules_no_update BEFORE UPDATE ON leave_rules
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be changed';

CREATE TRIGGER IF NOT EXISTS leave_rules_no_delete BEFORE DELETE ON leave_rules
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be deleted';

CREATE TRIGGER IF NOT EXISTS leave_rules_insert_needs_event BEFORE INSERT ON leave_rules
FOR EACH ROW BEGIN
    IF
        NOT EXISTS (
            SELECT 1 FROM open_events
            WHERE
                bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
                AND event_type = 'LeaveRulesSet'
            LOCK IN SHARE MODE
        )
        OR EXISTS (
            SELECT 1 FROM leave_rules
            WHERE bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: a new row needs a new event of a fitting type';
    END IF;
END;

-- New rules keep what the bidding has come to rest on.
CREATE TRIGGER IF NOT EXISTS leave_rules_keep_what_is_used BEFORE INSERT ON leave_rules
FOR EACH ROW BEGIN
    IF
        EXISTS (
            SELECT 1 FROM round_steps AS s
            WHERE s.bid_year_id = NEW.bid_year_id AND NOT EXISTS (
                SELECT 1 FROM leave_rounds AS q
                WHERE
                    q.bid_year_id = s.bid_year_id AND q.event_number = NEW.event_number
                    AND q.round_number = s.round_number
            )
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'OperationNotAllowed: the rules cannot drop a round that has opened';
    ELSEIF
        EXISTS (
            SELECT 1 FROM line_changes AS c
            WHERE c.bid_year_id = NEW.bid_year_id AND c.round_number IS NOT NULL AND NOT EXISTS (
                SELECT 1 FROM leave_lines AS l
                WHERE
                    l.bid_year_id = c.bid_year_id AND l.event_number = NEW.event_number
                    AND l.code = c.line_code
                    AND coalesce(l.area_id, c.area_id) = c.area_id
                    AND coalesce(l.pool, c.pool) = c.pool
            )
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'OperationNotAllowed: the rules cannot drop a line that was won';
    ELSEIF
        EXISTS (
            SELECT 1 FROM held_leave
            WHERE bid_year_id = NEW.bid_year_id AND day NOT BETWEEN NEW.first_day AND NEW.last_day
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'OperationNotAllowed: the rules cannot drop a day that is held';
    END IF;
END;

-- ==== Triggers on leave_calendar ====

CREATE TRIGGER IF NOT EXISTS leave_calendar_no_update BEFORE UPDATE ON leave_calendar
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be changed';

CREATE TRIGGER IF NOT EXISTS leave_calendar_no_delete BEFORE DELETE ON leave_calendar
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be deleted';

CREATE TRIGGER IF NOT EXISTS leave_calendar_insert_needs_event BEFORE INSERT ON leave_calendar
FOR EACH ROW BEGIN
    IF
        NOT EXISTS (
            SELECT 1 FROM open_events
            WHERE
                bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
                AND event_type = 'LeaveRulesSet'
            LOCK IN SHARE MODE
        )
        OR EXISTS (
            SELECT 1 FROM leave_rules
            WHERE bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: a new row needs a new event of a fitting type';
    END IF;
END;

-- ==== Triggers on leave_pools ====

CREATE TRIGGER IF NOT EXISTS leave_pools_no_update BEFORE UPDATE ON leave_pools
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be changed';

CREATE TRIGGER IF NOT EXISTS leave_pools_no_delete BEFORE DELETE ON leave_pools
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be deleted';

CREATE TRIGGER IF NOT EXISTS leave_pools_insert_needs_event BEFORE INSERT ON leave_pools
FOR EACH ROW BEGIN
    IF
        NOT EXISTS (
            SELECT 1 FROM open_events
            WHERE
                bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
                AND event_type = 'LeaveRulesSet'
            LOCK IN SHARE MODE
        )
        OR EXISTS (
            SELECT 1 FROM leave_rules
            WHERE bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: a new row needs a new event of a fitting type';
    END IF;
END;

-- ==== Triggers on leave_pool_types ====

CREATE TRIGGER IF NOT EXISTS leave_pool_types_no_update BEFORE UPDATE ON leave_pool_types
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be changed';

CREATE TRIGGER IF NOT EXISTS leave_pool_types_no_delete BEFORE DELETE ON leave_pool_types
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be deleted';

CREATE TRIGGER IF NOT EXISTS leave_pool_types_insert_needs_event BEFORE INSERT ON leave_pool_types
FOR EACH ROW BEGIN
    IF
        NOT EXISTS (
            SELECT 1 FROM open_events
            WHERE
                bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
                AND event_type = 'LeaveRulesSet'
            LOCK IN SHARE MODE
        )
        OR EXISTS (
            SELECT 1 FROM leave_rules
            WHERE bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: a new row needs a new event of a fitting type';
    END IF;
END;

-- ==== Triggers on leave_slots ====

CREATE TRIGGER IF NOT EXISTS leave_slots_no_update BEFORE UPDATE ON leave_slots
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be changed';

CREATE TRIGGER IF NOT EXISTS leave_slots_no_delete BEFORE DELETE ON leave_slots
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be deleted';

CREATE TRIGGER IF NOT EXISTS leave_slots_insert_needs_event BEFORE INSERT ON leave_slots
FOR EACH ROW BEGIN
    IF
        NOT EXISTS (
            SELECT 1 FROM open_events
            WHERE
                bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
                AND event_type = 'LeaveRulesSet'
            LOCK IN SHARE MODE
        )
        OR EXISTS (
            SELECT 1 FROM leave_rules
            WHERE bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: a new row needs a new event of a fitting type';
    END IF;
END;

-- ==== Triggers on leave_lines ====

CREATE TRIGGER IF NOT EXISTS leave_lines_no_update BEFORE UPDATE ON leave_lines
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be changed';

CREATE TRIGGER IF NOT EXISTS leave_lines_no_delete BEFORE DELETE ON leave_lines
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be deleted';

CREATE TRIGGER IF NOT EXISTS leave_lines_insert_needs_event BEFORE INSERT ON leave_lines
FOR EACH ROW BEGIN
    IF
        NOT EXISTS (
            SELECT 1 FROM open_events
            WHERE
                bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
                AND event_type = 'LeaveRulesSet'
            LOCK IN SHARE MODE
        )
        OR EXISTS (
            SELECT 1 FROM leave_rules
            WHERE bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: a new row needs a new event of a fitting type';
    END IF;
END;

-- ==== Triggers on leave_line_hours ====

CREATE TRIGGER IF NOT EXISTS leave_line_hours_no_update BEFORE UPDATE ON leave_line_hours
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be changed';

CREATE TRIGGER IF NOT EXISTS leave_line_hours_no_delete BEFORE DELETE ON leave_line_hours
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be deleted';

CREATE TRIGGER IF NOT EXISTS leave_line_hours_insert_needs_event BEFORE INSERT ON leave_line_hours
FOR EACH ROW BEGIN
    IF
        NOT EXISTS (
            SELECT 1 FROM open_events
            WHERE
                bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
                AND event_type = 'LeaveRulesSet'
            LOCK IN SHARE MODE
        )
        OR EXISTS (
            SELECT 1 FROM leave_rules
            WHERE bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: a new row needs a new event of a fitting type';
    END IF;
END;

-- ==== Triggers on leave_line_holidays ====

CREATE TRIGGER IF NOT EXISTS leave_line_holidays_no_update BEFORE UPDATE ON leave_line_holidays
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be changed';

CREATE TRIGGER IF NOT EXISTS leave_line_holidays_no_delete BEFORE DELETE ON leave_line_holidays
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be deleted';

CREATE TRIGGER IF NOT EXISTS leave_line_holidays_insert_needs_event
BEFORE INSERT ON leave_line_holidays
FOR EACH ROW BEGIN
    IF
        NOT EXISTS (
            SELECT 1 FROM open_events
            WHERE
                bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
                AND event_type = 'LeaveRulesSet'
            LOCK IN SHARE MODE
        )
        OR EXISTS (
            SELECT 1 FROM leave_rules
            WHERE bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: a new row needs a new event of a fitting type';
    END IF;
END;

-- ==== Triggers on leave_rounds ====

CREATE TRIGGER IF NOT EXISTS leave_rounds_no_update BEFORE UPDATE ON leave_rounds
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be changed';

CREATE TRIGGER IF NOT EXISTS leave_rounds_no_delete BEFORE DELETE ON leave_rounds
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be deleted';

CREATE TRIGGER IF NOT EXISTS leave_rounds_insert_needs_event BEFORE INSERT ON leave_rounds
FOR EACH ROW BEGIN
    IF
        NOT EXISTS (
            SELECT 1 FROM open_events
            WHERE
                bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
                AND event_type = 'LeaveRulesSet'
            LOCK IN SHARE MODE
        )
        OR EXISTS (
            SELECT 1 FROM leave_rules
            WHERE bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: a new row needs a new event of a fitting type';
    END IF;
END;

-- ==== Triggers on round_steps ====

CREATE TRIGGER IF NOT EXISTS round_steps_no_update BEFORE UPDATE ON round_steps
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be changed';

CREATE TRIGGER IF NOT EXISTS round_steps_no_delete BEFORE DELETE ON round_steps
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be deleted';

CREATE TRIGGER IF NOT EXISTS round_steps_insert_needs_event BEFORE INSERT ON round_steps
FOR EACH ROW BEGIN
    IF
        NOT EXISTS (
            SELECT 1 FROM open_events
            WHERE
                bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
                AND event_type = CASE NEW.step
                    WHEN 'opened' THEN 'RoundOpened' WHEN 'closed' THEN 'RoundClosed'
                END
            LOCK IN SHARE MODE
        )
        OR EXISTS (
            SELECT 1 FROM round_steps
            WHERE
                bid_year_id = NEW.bid_year_id
                AND area_id = NEW.area_id AND event_number = NEW.event_number
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: a new row needs a new event of a fitting type';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS round_steps_in_order BEFORE INSERT ON round_steps
FOR EACH ROW BEGIN
    IF
        NOT EXISTS (
            SELECT 1 FROM audit_events
            WHERE bid_year_id = NEW.bid_year_id AND event_type = 'BidOrderComputed'
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'BidOrderNotComputed: a round needs the bid order';
    ELSEIF
        NOT EXISTS (
            SELECT 1 FROM area_rounds AS q
            INNER JOIN round_limits AS n ON q.bid_year_id = n.bid_year_id
            WHERE
                q.bid_year_id = NEW.bid_year_id AND q.area_id = NEW.area_id
                AND n.round_number = NEW.round_number
                AND CASE q.step
                    WHEN 'opened' THEN NEW.step = 'closed' AND n.round_number = q.round_number
                    WHEN 'closed' THEN NEW.step = 'opened' AND n.round_number = q.round_number + 1
                    ELSE NEW.step = 'opened' AND n.round_number = 1
                END
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidStateTransition: rounds open and close in order';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS round_steps_open_needs_balances BEFORE INSERT ON round_steps
FOR EACH ROW BEGIN
    IF
        NEW.step = 'opened' AND EXISTS (
            SELECT 1 FROM round_limits
            WHERE
                bid_year_id = NEW.bid_year_id AND round_number = NEW.round_number
                AND balance <> 'none'
        ) AND EXISTS (
            SELECT 1 FROM canonical_area_membership AS m
            INNER JOIN canonical_eligibility AS e
                ON m.bid_year_id = e.bid_year_id AND m.user_id = e.user_id
            INNER JOIN leave_balances AS b
                ON m.bid_year_id = b.bid_year_id AND m.user_id = b.user_id
            WHERE
                m.bid_year_id = NEW.bid_year_id AND m.area_id = NEW.area_id
                AND e.can_bid AND NOT b.is_known
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'OperationNotAllowed: this round needs a balance for every bidder';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS round_steps_close_needs_everyone BEFORE INSERT ON round_steps
FOR EACH ROW BEGIN
    IF
        NEW.step = 'closed' AND EXISTS (
            SELECT 1 FROM waiting_bidders
            WHERE bid_year_id = NEW.bid_year_id AND area_id = NEW.area_id
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'RoundNotFinished: a bidder is still waiting';
    END IF;
END;

-- ==== Triggers on leave_turns ====

CREATE TRIGGER IF NOT EXISTS leave_turns_no_update BEFORE UPDATE ON leave_turns
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be changed';

CREATE TRIGGER IF NOT EXISTS leave_turns_no_delete BEFORE DELETE ON leave_turns
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be deleted';

CREATE TRIGGER IF NOT EXISTS leave_turns_insert_needs_event BEFORE INSERT ON leave_turns
FOR EACH ROW BEGIN
    IF
        NOT EXISTS (
            SELECT 1 FROM open_events
            WHERE
                bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
                AND user_id = NEW.user_id
                AND event_type = CASE NEW.outcome
                    WHEN 'bid' THEN 'BidPlaced' WHEN 'passed' THEN 'TurnPassed'
                    WHEN 'skipped' THEN 'TurnSkipped'
                END
            LOCK IN SHARE MODE
        )
        OR EXISTS (
            SELECT 1 FROM leave_turns
            WHERE bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: a new row needs a new event of a fitting type';
    END IF;
END;

-- A turn is taken once, except that one who was skipped may bid late if the round allows. Only a
-- skip may come while a senior is waiting. A round is open while it has one step of its two.
CREATE TRIGGER IF NOT EXISTS leave_turns_in_turn BEFORE INSERT ON leave_turns
FOR EACH ROW BEGIN
    IF
        (
            SELECT count(*) FROM round_steps
            WHERE
                bid_year_id = NEW.bid_year_id AND area_id = NEW.area_id
                AND round_number = NEW.round_number
        ) <> 1
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'NoOpenRound: that round is not open in their area';
    ELSEIF
        NOT EXISTS (
            SELECT 1 FROM canonical_bid_order AS o
            INNER JOIN canonical_area_membership AS m
                ON o.bid_year_id = m.bid_year_id AND o.user_id = m.user_id
            WHERE
                o.bid_year_id = NEW.bid_year_id AND o.user_id = NEW.user_id
                AND m.area_id = NEW.area_id AND o.bid_order = NEW.bid_order
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'NotYourTurn: they do not bid at that position (not_your_turn)';
    ELSEIF
        EXISTS (
            SELECT 1 FROM leave_turns AS t
            INNER JOIN leave_rounds AS q
                ON t.bid_year_id = q.bid_year_id AND t.round_number = q.round_number
            WHERE
                t.bid_year_id = NEW.bid_year_id AND t.user_id = NEW.user_id
                AND t.round_number = NEW.round_number
                AND q.event_number = (
                    SELECT max(event_number) FROM leave_rules WHERE bid_year_id = NEW.bid_year_id
                )
                AND NOT (t.outcome = 'skipped' AND NEW.outcome = 'bid' AND q.late_bids)
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'NotYourTurn: they have had their turn (not_your_turn)';
    ELSEIF
        NOT (NEW.outcome <=> 'skipped' AND NEW.in_turn <=> 0) AND NOT EXISTS (
            SELECT 1 FROM cleared_turns
            WHERE
                bid_year_id = NEW.bid_year_id AND area_id = NEW.area_id
                AND round_number = NEW.round_number AND bid_order = NEW.bid_order - 1
        ) AND EXISTS (
            SELECT 1 FROM waiting_bidders
            WHERE
                bid_year_id = NEW.bid_year_id AND area_id = NEW.area_id
                AND bid_order < NEW.bid_order
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'NotYourTurn: a senior is waiting (not_your_turn)';
    END IF;
END;

-- ==== Triggers on line_changes ====

CREATE TRIGGER IF NOT EXISTS line_changes_no_update BEFORE UPDATE ON line_changes
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be changed';

CREATE TRIGGER IF NOT EXISTS line_changes_no_delete BEFORE DELETE ON line_changes
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be deleted';

-- A bid's line comes before the seal on its days, which are priced by it.
CREATE TRIGGER IF NOT EXISTS line_changes_insert_needs_event BEFORE INSERT ON line_changes
FOR EACH ROW BEGIN
    IF
        NOT EXISTS (
            SELECT 1 FROM open_events
            WHERE
                bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
                AND user_id = NEW.user_id
                AND event_type = CASE
                    WHEN NEW.round_number IS NULL THEN 'UserLineOverridden' ELSE 'BidPlaced'
                END
            LOCK IN SHARE MODE
        )
        OR EXISTS (
            SELECT 1 FROM line_changes
            WHERE bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
        )
        OR EXISTS (
            SELECT 1 FROM leave_awards
            WHERE bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: a new row needs a new event of a fitting type';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS line_changes_are_true BEFORE INSERT ON line_changes
FOR EACH ROW BEGIN
    IF
        NEW.round_number IS NOT NULL AND NOT EXISTS (
            SELECT 1 FROM leave_turns AS t
            INNER JOIN round_limits AS q
                ON t.bid_year_id = q.bid_year_id AND t.round_number = q.round_number
            WHERE
                t.bid_year_id = NEW.bid_year_id AND t.event_number = NEW.event_number
                AND t.round_number = NEW.round_number AND q.awards IN ('line', 'both')
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidValue: a line is won in a turn of a round that awards it';
    ELSEIF
        NOT EXISTS (
            SELECT 1 FROM bidder_lines
            WHERE
                bid_year_id = NEW.bid_year_id AND user_id = NEW.user_id
                AND area_id = NEW.area_id AND cast(pool AS BINARY) = NEW.pool
                AND NEW.takes_seat
                = (NEW.round_number IS NOT NULL AND NOT (line_code <=> NEW.line_code))
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidValue: the area, pool or seat is not true of this bidder';
    ELSEIF
        coalesce(NEW.line_code, NEW.round_number) IS NOT NULL AND NOT EXISTS (
            SELECT 1 FROM rules_in_force AS r
            INNER JOIN leave_lines AS l
                ON r.bid_year_id = l.bid_year_id AND r.rules_number = l.event_number
            WHERE
                r.bid_year_id = NEW.bid_year_id AND l.code = NEW.line_code
                AND NEW.line_code NOT LIKE '% '
                AND coalesce(l.area_id, NEW.area_id) = NEW.area_id
                AND coalesce(l.pool, NEW.pool) = NEW.pool
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidValue: their area and pool have no such line';
    END IF;
END;

-- Seats and slots are counted after the insert, and with a lock: so of two rivals typing by hand,
-- the later waits for the earlier, and then counts its row.
CREATE TRIGGER IF NOT EXISTS line_changes_within_seats AFTER INSERT ON line_changes
FOR EACH ROW BEGIN
    IF
        NEW.takes_seat AND EXISTS (
            SELECT 1 FROM bidder_lines AS b
            INNER JOIN leave_lines AS l
                ON
                    b.bid_year_id = l.bid_year_id AND b.rules_number = l.event_number
                    AND b.line_number = l.line_number
            WHERE b.bid_year_id = NEW.bid_year_id AND b.user_id = NEW.user_id AND l.seats < (
                SELECT count(DISTINCT s.user_id) FROM taken_seats AS s
                WHERE
                    s.bid_year_id = NEW.bid_year_id AND s.area_id = NEW.area_id
                    AND s.line_code = NEW.line_code AND s.pool = coalesce(l.pool, s.pool)
                LOCK IN SHARE MODE
            )
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'SlotsFull: the line has no seat left (line_full)';
    END IF;
END;

-- ==== Triggers on pool_changes ====

CREATE TRIGGER IF NOT EXISTS pool_changes_no_update BEFORE UPDATE ON pool_changes
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be changed';

CREATE TRIGGER IF NOT EXISTS pool_changes_no_delete BEFORE DELETE ON pool_changes
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be deleted';

CREATE TRIGGER IF NOT EXISTS pool_changes_insert_needs_event BEFORE INSERT ON pool_changes
FOR EACH ROW BEGIN
    IF
        NOT EXISTS (
            SELECT 1 FROM open_events
            WHERE
                bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
                AND user_id = NEW.user_id
                AND event_type = 'UserPoolOverridden'
            LOCK IN SHARE MODE
        )
        OR EXISTS (
            SELECT 1 FROM pool_changes
            WHERE bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: a new row needs a new event of a fitting type';
    END IF;
END;

-- ==== Triggers on balance_changes ====

CREATE TRIGGER IF NOT EXISTS balance_changes_no_update BEFORE UPDATE ON balance_changes
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be changed';

CREATE TRIGGER IF NOT EXISTS balance_changes_no_delete BEFORE DELETE ON balance_changes
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be deleted';

CREATE TRIGGER IF NOT EXISTS balance_changes_insert_needs_event BEFORE INSERT ON balance_changes
FOR EACH ROW BEGIN
    IF
        NOT EXISTS (
            SELECT 1 FROM open_events
            WHERE
                bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
                AND event_type = 'LeaveBalancesSet' AND coalesce(user_id, NEW.user_id) = NEW.user_id
            LOCK IN SHARE MODE
        )
        OR EXISTS (
            SELECT 1 FROM balance_changes
            WHERE
                bid_year_id = NEW.bid_year_id
                AND user_id = NEW.user_id AND event_number = NEW.event_number
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: a new row needs a new event of a fitting type';
    END IF;
END;

-- ==== Triggers on leave_days ====

CREATE TRIGGER IF NOT EXISTS leave_days_no_update BEFORE UPDATE ON leave_days
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be changed';

CREATE TRIGGER IF NOT EXISTS leave_days_no_delete BEFORE DELETE ON leave_days
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be deleted';

CREATE TRIGGER IF NOT EXISTS leave_days_insert_needs_event BEFORE INSERT ON leave_days
FOR EACH ROW BEGIN
    IF
        NOT EXISTS (
            SELECT 1 FROM open_events
            WHERE
                bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
                AND user_id = NEW.user_id
                AND event_type IN ('BidPlaced', 'LeaveGranted')
            LOCK IN SHARE MODE
        )
        OR EXISTS (
            SELECT 1 FROM leave_awards
            WHERE bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: a new row needs a new event of a fitting type';
    END IF;
END;

-- ==== Triggers on leave_awards ====

CREATE TRIGGER IF NOT EXISTS leave_awards_no_update BEFORE UPDATE ON leave_awards
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be changed';

CREATE TRIGGER IF NOT EXISTS leave_awards_no_delete BEFORE DELETE ON leave_awards
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be deleted';

CREATE TRIGGER IF NOT EXISTS leave_awards_insert_needs_event BEFORE INSERT ON leave_awards
FOR EACH ROW BEGIN
    IF
        NOT EXISTS (
            SELECT 1 FROM open_events
            WHERE
                bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
                AND user_id = NEW.user_id
                AND event_type = CASE
                    WHEN NEW.round_number IS NULL THEN 'LeaveGranted' ELSE 'BidPlaced'
                END
            LOCK IN SHARE MODE
        )
        OR EXISTS (
            SELECT 1 FROM leave_awards
            WHERE bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: a new row needs a new event of a fitting type';
    END IF;
END;

-- The seal says truly what the award is judged by, so the guards below can rely on that. Each day
-- is a workday of the bidder's line that they do not yet hold, at its true price.
CREATE TRIGGER IF NOT EXISTS leave_awards_are_true BEFORE INSERT ON leave_awards
FOR EACH ROW BEGIN
    IF
        NOT EXISTS (
            SELECT 1 FROM bidder_lines
            WHERE
                bid_year_id = NEW.bid_year_id AND user_id = NEW.user_id
                AND rules_number = NEW.rules_number AND area_id = NEW.area_id
                AND cast(pool AS BINARY) = NEW.pool AND crew <=> NEW.crew
                AND line_number = NEW.line_number
        ) OR NOT (NEW.area_round <=> (
            SELECT coalesce(max(round_number), 1) FROM round_steps
            WHERE bid_year_id = NEW.bid_year_id AND area_id = NEW.area_id
        ))
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidValue: the rules, area, round, pool, crew or line differ';
    ELSEIF
        NEW.round_number IS NOT NULL AND NOT EXISTS (
            SELECT 1 FROM leave_turns AS t
            INNER JOIN leave_rounds AS q
                ON t.bid_year_id = q.bid_year_id AND t.round_number = q.round_number
            WHERE
                t.bid_year_id = NEW.bid_year_id AND t.event_number = NEW.event_number
                AND t.round_number = NEW.round_number AND q.event_number = NEW.rules_number
                AND q.awards IN ('leave', 'both')
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidValue: leave is won in a turn of a round that awards it';
    ELSEIF
        NOT EXISTS (
            SELECT 1 FROM leave_days AS d
            WHERE d.bid_year_id = NEW.bid_year_id AND d.event_number = NEW.event_number
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'BidOverLimit: the bid has no workday (no_workday)';
    ELSEIF
        EXISTS (
            SELECT 1 FROM leave_days AS d
            WHERE
                d.bid_year_id = NEW.bid_year_id AND d.event_number = NEW.event_number
                AND NOT EXISTS (
                    SELECT 1 FROM line_workdays AS w
                    INNER JOIN leave_rounds AS q
                        ON w.bid_year_id = q.bid_year_id AND w.rules_number = q.event_number
                    WHERE
                        w.bid_year_id = NEW.bid_year_id AND w.rules_number = NEW.rules_number
                        AND w.line_number = NEW.line_number AND w.day = d.day
                        AND q.round_number = NEW.area_round AND d.area_id = NEW.area_id
                        AND cast(d.pool AS BINARY) = NEW.pool AND d.crew <=> NEW.crew
                        AND d.is_holiday = w.is_holiday
                        AND d.hours = w.hours * (NOT w.is_holiday OR q.holidays = 'charged')
                )
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidValue: a day is not a workday, or its row is not true';
    ELSEIF
        EXISTS (
            SELECT 1 FROM leave_days AS d
            STRAIGHT_JOIN held_leave AS h ON d.day = h.day
            WHERE
                d.bid_year_id = NEW.bid_year_id AND d.event_number = NEW.event_number
                AND h.bid_year_id = NEW.bid_year_id AND h.user_id = NEW.user_id
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidValue: they already hold one of the days';
    END IF;
END;

-- A free holiday has no hours, and is not one of max_days.
CREATE TRIGGER IF NOT EXISTS leave_awards_within_limits BEFORE INSERT ON leave_awards
FOR EACH ROW BEGIN
    IF
        (
            SELECT sum(d.hours > 0) FROM leave_days AS d
            WHERE d.bid_year_id = NEW.bid_year_id AND d.event_number = NEW.event_number
        ) > (
            SELECT max_days FROM leave_rounds
            WHERE
                bid_year_id = NEW.bid_year_id AND event_number = NEW.rules_number
                AND round_number = NEW.round_number
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'BidOverLimit: the bid is past a limit of the round (max_days)';
    ELSEIF
        (
            SELECT sum(d.hours) FROM leave_days AS d
            WHERE d.bid_year_id = NEW.bid_year_id AND d.event_number = NEW.event_number
        ) > (
            SELECT max_hours FROM leave_rounds
            WHERE
                bid_year_id = NEW.bid_year_id AND event_number = NEW.rules_number
                AND round_number = NEW.round_number
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'BidOverLimit: the bid is past a limit of the round (max_hours)';
    ELSEIF
        (
            SELECT sum(d.is_holiday) FROM leave_days AS d
            WHERE d.bid_year_id = NEW.bid_year_id AND d.event_number = NEW.event_number
        ) > (
            SELECT max_holidays FROM leave_rounds
            WHERE
                bid_year_id = NEW.bid_year_id AND event_number = NEW.rules_number
                AND round_number = NEW.round_number
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'BidOverLimit: the bid is past a limit of the round (max_holidays)';
    ELSEIF
        (
            SELECT count(DISTINCT d.group_number) FROM leave_days AS d
            WHERE d.bid_year_id = NEW.bid_year_id AND d.event_number = NEW.event_number
        ) > (
            SELECT max_groups FROM leave_rounds
            WHERE
                bid_year_id = NEW.bid_year_id AND event_number = NEW.rules_number
                AND round_number = NEW.round_number
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'BidOverLimit: the bid is past a limit of the round (max_groups)';
    END IF;
END;

-- A week spans seven days at most. A run leaves out no workday, except those already held.
CREATE TRIGGER IF NOT EXISTS leave_awards_in_true_groups BEFORE INSERT ON leave_awards
FOR EACH ROW BEGIN
    IF
        EXISTS (
            SELECT 1 FROM leave_rounds
            WHERE
                bid_year_id = NEW.bid_year_id AND event_number = NEW.rules_number
                AND round_number = NEW.round_number
                AND group_kind = 'week'
        ) AND EXISTS (
            SELECT 1 FROM leave_days AS d
            WHERE d.bid_year_id = NEW.bid_year_id AND d.event_number = NEW.event_number
            GROUP BY d.group_number
            HAVING datediff(max(d.day), min(d.day)) > 6
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'BidOverLimit: a week spans more than seven days (max_groups)';
    ELSEIF
        EXISTS (
            SELECT 1 FROM leave_rounds AS q
            STRAIGHT_JOIN leave_days AS d ON q.bid_year_id = d.bid_year_id
            WHERE
                q.bid_year_id = NEW.bid_year_id AND q.event_number = NEW.rules_number
                AND q.round_number = NEW.round_number AND q.group_kind = 'run'
                AND d.event_number = NEW.event_number
            GROUP BY d.group_number
            HAVING count(*) < min(q.min_run) OR count(*) > min(q.max_run)
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'BidOverLimit: a run is too long or too short (min_run)';
    ELSEIF
        EXISTS (
            SELECT 1 FROM leave_rounds
            WHERE
                bid_year_id = NEW.bid_year_id AND event_number = NEW.rules_number
                AND round_number = NEW.round_number
                AND group_kind = 'run' AND (max_groups IS NOT NULL OR min_run > 1)
        ) AND EXISTS (
            SELECT 1 FROM (
                SELECT min(d.day) AS first_day, max(d.day) AS last_day, count(*) AS taken
                FROM leave_days AS d
                WHERE d.bid_year_id = NEW.bid_year_id AND d.event_number = NEW.event_number
                GROUP BY d.group_number
                HAVING datediff(max(d.day), min(d.day)) >= count(*)
            ) AS run
            WHERE run.taken <> (
                SELECT count(*) FROM line_workdays AS w
                WHERE
                    w.bid_year_id = NEW.bid_year_id AND w.rules_number = NEW.rules_number
                    AND w.line_number = NEW.line_number
                    AND w.day BETWEEN run.first_day AND run.last_day
            ) - (
                SELECT count(*) FROM held_leave AS h
                STRAIGHT_JOIN line_workdays AS w ON h.day = w.day
                WHERE
                    h.bid_year_id = NEW.bid_year_id AND h.user_id = NEW.user_id
                    AND h.day BETWEEN run.first_day AND run.last_day
                    AND w.bid_year_id = NEW.bid_year_id AND w.rules_number = NEW.rules_number
                    AND w.line_number = NEW.line_number
            )
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'BidOverLimit: a run has a gap (max_groups)';
    END IF;
END;

-- The balance is rounded up to a whole number of steps. Hours are in quarters, so a step of 0.25
-- rounds nothing. A bid that costs no hours is always within it.
CREATE TRIGGER IF NOT EXISTS leave_awards_within_balance BEFORE INSERT ON leave_awards
FOR EACH ROW BEGIN
    IF
        (
            SELECT nullif(sum(d.hours), 0) FROM leave_days AS d
            WHERE d.bid_year_id = NEW.bid_year_id AND d.event_number = NEW.event_number
        ) > (
            SELECT
                coalesce(r.round_balance_up_to, 0.25) * ceil(
                    (coalesce(b.accrued, 0) + b.carried * (q.balance = 'accrued and carried'))
                    / coalesce(r.round_balance_up_to, 0.25)
                ) - b.used
            FROM leave_rounds AS q
            INNER JOIN leave_rules AS r
                ON q.bid_year_id = r.bid_year_id AND q.event_number = r.event_number
            INNER JOIN leave_balances AS b ON q.bid_year_id = b.bid_year_id
            WHERE
                q.bid_year_id = NEW.bid_year_id AND q.event_number = NEW.rules_number
                AND q.round_number = NEW.round_number AND q.balance <> 'none'
                AND b.user_id = NEW.user_id
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'BidOverLimit: the bid is past their balance (balance)';
    END IF;
END;

-- Each first count is quick, as it takes in cancelled and unsealed days too. The exact one is
-- needed only if that is over.
CREATE TRIGGER IF NOT EXISTS leave_awards_within_slots AFTER INSERT ON leave_awards
FOR EACH ROW BEGIN
    IF
        NEW.over_capacity <> 1 AND EXISTS (
            SELECT 1 FROM leave_days AS d
            STRAIGHT_JOIN round_slots AS s ON d.day = s.day
            WHERE
                d.bid_year_id = NEW.bid_year_id AND d.event_number = NEW.event_number
                AND s.bid_year_id = NEW.bid_year_id AND s.rules_number = NEW.rules_number
                AND s.round_number = NEW.area_round AND s.area_id = NEW.area_id
                AND s.pool = NEW.pool
                AND s.slots < (
                    SELECT count(*) FROM leave_days AS x FORCE INDEX (idx_leave_days_slot)
                    WHERE x.area_id = NEW.area_id AND x.pool = NEW.pool AND x.day = d.day
                    LOCK IN SHARE MODE
                )
                AND s.slots < (
                    SELECT count(*) FROM held_leave AS h
                    WHERE h.area_id = NEW.area_id AND h.pool = NEW.pool AND h.day = d.day
                    LOCK IN SHARE MODE
                )
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'SlotsFull: a day has no slot left (slots_full)';
    ELSEIF
        NEW.over_capacity <> 1 AND EXISTS (
            SELECT 1 FROM leave_days AS d
            STRAIGHT_JOIN round_slots AS s ON d.day = s.day
            WHERE
                d.bid_year_id = NEW.bid_year_id AND d.event_number = NEW.event_number
                AND s.bid_year_id = NEW.bid_year_id AND s.rules_number = NEW.rules_number
                AND s.round_number = NEW.area_round AND s.area_id = NEW.area_id
                AND s.pool = NEW.pool
                AND s.per_crew IS NOT NULL AND s.per_crew < (
                    SELECT count(*) FROM leave_days AS x FORCE INDEX (idx_leave_days_slot)
                    WHERE
                        x.area_id = NEW.area_id AND x.pool = NEW.pool AND x.day = d.day
                        AND x.crew = NEW.crew
                    LOCK IN SHARE MODE
                )
                AND s.per_crew < (
                    SELECT count(*) FROM held_leave AS h
                    WHERE
                        h.area_id = NEW.area_id AND h.pool = NEW.pool AND h.day = d.day
                        AND h.crew = NEW.crew
                    LOCK IN SHARE MODE
                )
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'SlotsFull: a day has no slot left for their crew (crew_full)';
    END IF;
END;

-- ==== Triggers on leave_cancellations ====

CREATE TRIGGER IF NOT EXISTS leave_cancellations_no_update BEFORE UPDATE ON leave_cancellations
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be changed';

CREATE TRIGGER IF NOT EXISTS leave_cancellations_no_delete BEFORE DELETE ON leave_cancellations
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be deleted';

CREATE TRIGGER IF NOT EXISTS leave_cancellations_insert_needs_event
BEFORE INSERT ON leave_cancellations
FOR EACH ROW BEGIN
    IF
        NOT EXISTS (
            SELECT 1 FROM open_events
            WHERE
                bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
                AND user_id = NEW.user_id
                AND event_type = 'LeaveCancelled'
            LOCK IN SHARE MODE
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: a new row needs a new event of a fitting type';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS leave_cancellations_of_held_days BEFORE INSERT ON leave_cancellations
FOR EACH ROW BEGIN
    IF
        NOT EXISTS (
            SELECT 1 FROM held_leave
            WHERE
                bid_year_id = NEW.bid_year_id AND user_id = NEW.user_id AND day = NEW.day
                AND event_number = NEW.award_number
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidValue: they do not hold that day';
    END IF;
END;

-- ==== Triggers on wishes ====

CREATE TRIGGER IF NOT EXISTS wishes_no_update BEFORE UPDATE ON wishes
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be changed';

CREATE TRIGGER IF NOT EXISTS wishes_no_delete BEFORE DELETE ON wishes
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be deleted';

CREATE TRIGGER IF NOT EXISTS wishes_insert_needs_event BEFORE INSERT ON wishes
FOR EACH ROW BEGIN
    IF
        NOT EXISTS (
            SELECT 1 FROM open_events
            WHERE
                bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
                AND event_type = 'WishesFiled' AND coalesce(user_id, NEW.user_id) = NEW.user_id
            LOCK IN SHARE MODE
        )
        OR EXISTS (
            SELECT 1 FROM wish_lists
            WHERE
                bid_year_id = NEW.bid_year_id
                AND user_id = NEW.user_id AND round_number = NEW.round_number
                AND event_number = NEW.event_number
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: a new row needs a new event of a fitting type';
    END IF;
END;

-- ==== Triggers on wish_lists ====

CREATE TRIGGER IF NOT EXISTS wish_lists_no_update BEFORE UPDATE ON wish_lists
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be changed';

CREATE TRIGGER IF NOT EXISTS wish_lists_no_delete BEFORE DELETE ON wish_lists
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be deleted';

CREATE TRIGGER IF NOT EXISTS wish_lists_insert_needs_event BEFORE INSERT ON wish_lists
FOR EACH ROW BEGIN
    IF
        NOT EXISTS (
            SELECT 1 FROM open_events
            WHERE
                bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
                AND event_type
                = CASE NEW.is_spent WHEN 0 THEN 'WishesFiled' WHEN 1 THEN 'WishesSpent' END
                AND coalesce(user_id, NEW.user_id) = NEW.user_id
            LOCK IN SHARE MODE
        )
        OR EXISTS (
            SELECT 1 FROM wish_lists
            WHERE
                bid_year_id = NEW.bid_year_id
                AND user_id = NEW.user_id AND round_number = NEW.round_number
                AND event_number = NEW.event_number
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: a new row needs a new event of a fitting type';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS wish_lists_before_turn BEFORE INSERT ON wish_lists
FOR EACH ROW BEGIN
    IF
        EXISTS (
            SELECT 1 FROM leave_turns
            WHERE
                bid_year_id = NEW.bid_year_id AND user_id = NEW.user_id
                AND round_number = NEW.round_number
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'OperationNotAllowed: their turn in that round is over';
    END IF;
END;
