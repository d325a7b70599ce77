-- Written by `make generate` from migrations/ and sql/. Do not edit.

-- ==== Table bid_years ====

-- One row a bid year. Times are UTC, written as 2027-03-01 13:00:00.000000.
CREATE TABLE bid_years (
    id INTEGER CONSTRAINT bid_years_pk PRIMARY KEY AUTOINCREMENT,
    year INTEGER NOT NULL,
    label TEXT,
    start_date TEXT,
    pay_periods INTEGER,
    bootstrap_complete INTEGER NOT NULL DEFAULT 0,
    lifecycle_state TEXT NOT NULL DEFAULT 'Draft',
    -- Every action bumps this first, which puts the year's writers in line.
    revision INTEGER NOT NULL DEFAULT 0,
    created_at TEXT NOT NULL DEFAULT (strftime('%Y-%m-%d %H:%M:%f000', 'now')),
    updated_at TEXT NOT NULL DEFAULT (strftime('%Y-%m-%d %H:%M:%f000', 'now')),
    canonical_address TEXT GENERATED ALWAYS AS (cast(year AS TEXT)) VIRTUAL,
    canonical_address_format_version TEXT NOT NULL DEFAULT 'canonical-address-v1',
    -- What standing a year's data has: 'draft' while it is built, 'enacted' from the lock on.
    authority TEXT DEFAULT 'draft',
    voided_at TEXT,
    -- The year's number, unless it is void. This is the one that is unique.
    live_year INTEGER GENERATED ALWAYS AS (CASE WHEN voided_at IS NULL THEN year END) VIRTUAL,
    -- A BEFORE INSERT trigger sees -1 for an id not yet given out, so no row may have that id.
    CONSTRAINT bid_years_id_valid CHECK (id > 0),
    CONSTRAINT bid_years_year_valid CHECK (year BETWEEN 1900 AND 2200),
    CONSTRAINT bid_years_label_valid CHECK (length(label) BETWEEN 1 AND 200),
    -- The modifier makes date() roll 30 February over, so that it no longer equals itself.
    CONSTRAINT bid_years_start_date_valid CHECK (
        start_date IS date(start_date, '+0 days') AND start_date > '0001'
    ),
    CONSTRAINT bid_years_created_at_valid CHECK (
        datetime(created_at, '+0 days') IS substr(created_at, 1, 19) AND created_at > '1'
    ),
    CONSTRAINT bid_years_updated_at_valid CHECK (
        date(updated_at, '+0 days') IS substr(updated_at, 1, 10) AND updated_at > '1'
    ),
    CONSTRAINT bid_years_pay_periods_valid CHECK (pay_periods IN (26, 27)),
    CONSTRAINT bid_years_bootstrap_complete_valid CHECK (bootstrap_complete IN (0, 1)),
    CONSTRAINT bid_years_lifecycle_state_valid CHECK (
        lifecycle_state IN (
            'Draft', 'BootstrapComplete', 'Canonicalized', 'BiddingActive', 'BiddingClosed'
        )
    )
) STRICT;

CREATE UNIQUE INDEX bid_years_year_unique ON bid_years (live_year);

CREATE INDEX idx_bid_years_year ON bid_years (year);

-- At most one year is active.
CREATE UNIQUE INDEX bid_years_active_unique ON bid_years (lifecycle_state)
WHERE lifecycle_state = 'BiddingActive' AND voided_at IS NULL;

-- ==== Table audit_event_types ====

-- The kinds of event. Where one row of the permission matrix governs a kind, operation names it.
CREATE TABLE audit_event_types (
    id INTEGER CONSTRAINT audit_event_types_pk PRIMARY KEY AUTOINCREMENT,
    code TEXT NOT NULL,
    operation TEXT,
    CONSTRAINT audit_event_types_code_unique UNIQUE (code)
) STRICT;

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
    id INTEGER CONSTRAINT audit_events_pk PRIMARY KEY AUTOINCREMENT,
    uuid TEXT NOT NULL DEFAULT (
        lower(printf(
            '%s-%s-4%.3s-a%.3s-%s',
            hex(randomblob(4)), hex(randomblob(2)), hex(randomblob(2)),
            hex(randomblob(2)), hex(randomblob(6))
        ))
    ),
    bid_year_id INTEGER NOT NULL,
    sequence_number INTEGER NOT NULL,
    event_type TEXT NOT NULL,
    actor TEXT NOT NULL,
    occurred_at TEXT NOT NULL DEFAULT (strftime('%Y-%m-%d %H:%M:%f000', 'now')),
    -- No foreign key: the events of a deleted user stay.
    user_id INTEGER,
    idempotency_key TEXT,
    payload TEXT NOT NULL,
    CONSTRAINT audit_events_uuid_unique UNIQUE (uuid),
    CONSTRAINT audit_events_sequence_unique UNIQUE (bid_year_id, sequence_number),
    CONSTRAINT audit_events_idempotency_key_unique UNIQUE (idempotency_key),
    CONSTRAINT audit_events_in_year_unique UNIQUE (bid_year_id, id),
    CONSTRAINT audit_events_year_fk FOREIGN KEY (bid_year_id) REFERENCES bid_years (id),
    CONSTRAINT audit_events_type_fk FOREIGN KEY (event_type) REFERENCES audit_event_types (code),
    CONSTRAINT audit_events_id_valid CHECK (id > 0),
    CONSTRAINT audit_events_actor_valid CHECK (length(actor) <= 200 AND trim(actor) <> ''),
    CONSTRAINT audit_events_occurred_at_valid CHECK (
        date(occurred_at, '+0 days') IS substr(occurred_at, 1, 10) AND occurred_at > '1'
    ),
    CONSTRAINT audit_events_idempotency_key_valid CHECK (length(idempotency_key) <= 255),
    CONSTRAINT audit_events_payload_valid CHECK (json_type(payload) = 'object')
) STRICT;

CREATE INDEX idx_audit_events_type ON audit_events (bid_year_id, event_type, sequence_number);

-- ==== Table user_types ====

-- The only place that defines a user type. Types belong to no year.
CREATE TABLE user_types (
    id INTEGER CONSTRAINT user_types_pk PRIMARY KEY AUTOINCREMENT,
    code TEXT NOT NULL,
    name TEXT NOT NULL,
    CONSTRAINT user_types_code_unique UNIQUE (code),
    CONSTRAINT user_types_id_valid CHECK (id > 0),
    CONSTRAINT user_types_code_valid CHECK (length(code) BETWEEN 1 AND 64 AND code = trim(code)),
    CONSTRAINT user_types_name_valid CHECK (length(name) <= 200 AND trim(name) <> '')
) STRICT;

INSERT INTO user_types (code, name) VALUES
('CPC', 'Certified professional controller'),
('CPC-IT', 'Certified professional controller in training'),
('Dev-R', 'Developmental, radar position'),
('Dev-D', 'Developmental, radar associate position');

-- ==== Table areas ====

-- Each area bids apart. The system area, NO BID, holds the users who are not yet placed.
CREATE TABLE areas (
    id INTEGER CONSTRAINT areas_pk PRIMARY KEY AUTOINCREMENT,
    bid_year_id INTEGER NOT NULL,
    code TEXT NOT NULL,
    name TEXT,
    is_system INTEGER NOT NULL DEFAULT 0,
    created_at TEXT NOT NULL DEFAULT (strftime('%Y-%m-%d %H:%M:%f000', 'now')),
    CONSTRAINT areas_code_unique UNIQUE (bid_year_id, code),
    CONSTRAINT areas_in_year_unique UNIQUE (bid_year_id, id),
    CONSTRAINT areas_year_fk FOREIGN KEY (bid_year_id) REFERENCES bid_years (id),
    CONSTRAINT areas_id_valid CHECK (id > 0),
    CONSTRAINT areas_created_at_valid CHECK (
        datetime(created_at, '+0 days') IS substr(created_at, 1, 19) AND created_at > '1'
    ),
    CONSTRAINT areas_code_valid CHECK (
        length(code) BETWEEN 1 AND 64
        AND code = upper(trim(code, char(9, 10, 13, 32)))
    ),
    CONSTRAINT areas_name_valid CHECK (length(name) <= 200 AND trim(name) <> ''),
    CONSTRAINT areas_is_system_valid CHECK (is_system = (code = 'NO BID'))
) STRICT;

-- ==== Table users ====

-- The roster as it was built. Once the year is locked, the canonical tables say where people are.
CREATE TABLE users (
    id INTEGER CONSTRAINT users_pk PRIMARY KEY AUTOINCREMENT,
    bid_year_id INTEGER NOT NULL,
    initials TEXT NOT NULL,
    name TEXT NOT NULL,
    area_id INTEGER NOT NULL,
    crew INTEGER,
    user_type TEXT,
    cumulative_bu_date TEXT,
    bu_date TEXT,
    eod_date TEXT,
    scd_date TEXT,
    lottery INTEGER,
    excluded_from_bidding INTEGER NOT NULL DEFAULT 0,
    created_at TEXT NOT NULL DEFAULT (strftime('%Y-%m-%d %H:%M:%f000', 'now')),
    CONSTRAINT users_initials_unique UNIQUE (bid_year_id, initials),
    CONSTRAINT users_in_year_unique UNIQUE (bid_year_id, id),
    CONSTRAINT users_year_fk FOREIGN KEY (bid_year_id) REFERENCES bid_years (id),
    CONSTRAINT users_area_fk FOREIGN KEY (bid_year_id, area_id) REFERENCES areas (bid_year_id, id),
    CONSTRAINT users_type_fk FOREIGN KEY (user_type) REFERENCES user_types (code),
    CONSTRAINT users_id_valid CHECK (id > 0),
    CONSTRAINT users_created_at_valid CHECK (
        datetime(created_at, '+0 days') IS substr(created_at, 1, 19) AND created_at > '1'
    ),
    CONSTRAINT users_initials_valid CHECK (
        length(initials) BETWEEN 1 AND 16
        AND initials NOT GLOB '*[a-z' || char(9, 10, 13, 32) || ']*'
    ),
    CONSTRAINT users_name_valid CHECK (length(name) <= 200 AND trim(name) <> ''),
    CONSTRAINT users_crew_valid CHECK (crew BETWEEN 1 AND 2147483647),
    CONSTRAINT users_cumulative_bu_date_valid CHECK (
        cumulative_bu_date IS date(cumulative_bu_date, '+0 days') AND cumulative_bu_date > '0001'
    ),
    CONSTRAINT users_bu_date_valid CHECK (
        bu_date IS date(bu_date, '+0 days') AND bu_date > '0001'
    ),
    CONSTRAINT users_eod_date_valid CHECK (
        eod_date IS date(eod_date, '+0 days') AND eod_date > '0001'
    ),
    CONSTRAINT users_scd_date_valid CHECK (
        scd_date IS date(scd_date, '+0 days') AND scd_date > '0001'
    ),
    CONSTRAINT users_lottery_valid CHECK (lottery BETWEEN 0 AND 2147483647),
    CONSTRAINT users_excluded_from_bidding_valid CHECK (excluded_from_bidding IN (0, 1))
) STRICT;

CREATE INDEX idx_users_area ON users (bid_year_id, area_id);

CREATE INDEX idx_users_type ON users (user_type);

-- ==== Table canonical_area_membership ====

-- Who is in which area.
CREATE TABLE canonical_area_membership (
    id INTEGER CONSTRAINT canonical_area_membership_pk PRIMARY KEY AUTOINCREMENT,
    bid_year_id INTEGER NOT NULL,
    user_id INTEGER NOT NULL,
    area_id INTEGER NOT NULL,
    audit_event_id INTEGER NOT NULL,
    last_event_id INTEGER,
    is_overridden INTEGER NOT NULL DEFAULT 0,
    override_reason TEXT,
    CONSTRAINT canonical_area_membership_user_fk
    FOREIGN KEY (bid_year_id, user_id) REFERENCES users (bid_year_id, id),
    CONSTRAINT canonical_area_membership_event_fk
    FOREIGN KEY (bid_year_id, audit_event_id) REFERENCES audit_events (bid_year_id, id),
    CONSTRAINT canonical_area_membership_last_event_fk
    FOREIGN KEY (bid_year_id, last_event_id) REFERENCES audit_events (bid_year_id, id),
    CONSTRAINT canonical_area_membership_area_fk
    FOREIGN KEY (bid_year_id, area_id) REFERENCES areas (bid_year_id, id),
    CONSTRAINT canonical_area_membership_id_valid CHECK (id > 0),
    -- An area, like an eligibility or a crew, changes only by override.
    CONSTRAINT canonical_area_membership_is_overridden_valid
    CHECK (is_overridden OR last_event_id IS NULL),
    CONSTRAINT canonical_area_membership_override_reason_valid CHECK (
        is_overridden = (override_reason IS NOT NULL)
        AND length(trim(override_reason)) BETWEEN 10 AND 2000
    )
) STRICT;

CREATE UNIQUE INDEX idx_canonical_area_membership_unique
ON canonical_area_membership (bid_year_id, user_id);

CREATE INDEX idx_canonical_area_membership_area ON canonical_area_membership (bid_year_id, area_id);

-- ==== Table canonical_eligibility ====

-- Who may bid.
CREATE TABLE canonical_eligibility (
    id INTEGER CONSTRAINT canonical_eligibility_pk PRIMARY KEY AUTOINCREMENT,
    bid_year_id INTEGER NOT NULL,
    user_id INTEGER NOT NULL,
    can_bid INTEGER NOT NULL,
    audit_event_id INTEGER NOT NULL,
    last_event_id INTEGER,
    is_overridden INTEGER NOT NULL DEFAULT 0,
    override_reason TEXT,
    CONSTRAINT canonical_eligibility_user_fk
    FOREIGN KEY (bid_year_id, user_id) REFERENCES users (bid_year_id, id),
    CONSTRAINT canonical_eligibility_event_fk
    FOREIGN KEY (bid_year_id, audit_event_id) REFERENCES audit_events (bid_year_id, id),
    CONSTRAINT canonical_eligibility_last_event_fk
    FOREIGN KEY (bid_year_id, last_event_id) REFERENCES audit_events (bid_year_id, id),
    CONSTRAINT canonical_eligibility_can_bid_valid CHECK (can_bid IN (0, 1)),
    CONSTRAINT canonical_eligibility_id_valid CHECK (id > 0),
    CONSTRAINT canonical_eligibility_is_overridden_valid
    CHECK (is_overridden OR last_event_id IS NULL),
    CONSTRAINT canonical_eligibility_override_reason_valid CHECK (
        is_overridden = (override_reason IS NOT NULL)
        AND length(trim(override_reason)) BETWEEN 10 AND 2000
    )
) STRICT;

CREATE UNIQUE INDEX idx_canonical_eligibility_unique
ON canonical_eligibility (bid_year_id, user_id);

-- ==== Table canonical_bid_order ====

-- Each bidder's position in their area. Null until the order is computed.
CREATE TABLE canonical_bid_order (
    id INTEGER CONSTRAINT canonical_bid_order_pk PRIMARY KEY AUTOINCREMENT,
    bid_year_id INTEGER NOT NULL,
    user_id INTEGER NOT NULL,
    bid_order INTEGER,
    audit_event_id INTEGER NOT NULL,
    last_event_id INTEGER,
    is_overridden INTEGER NOT NULL DEFAULT 0,
    override_reason TEXT,
    CONSTRAINT canonical_bid_order_user_fk
    FOREIGN KEY (bid_year_id, user_id) REFERENCES users (bid_year_id, id),
    CONSTRAINT canonical_bid_order_event_fk
    FOREIGN KEY (bid_year_id, audit_event_id) REFERENCES audit_events (bid_year_id, id),
    CONSTRAINT canonical_bid_order_last_event_fk
    FOREIGN KEY (bid_year_id, last_event_id) REFERENCES audit_events (bid_year_id, id),
    CONSTRAINT canonical_bid_order_bid_order_valid CHECK (bid_order >= 1),
    CONSTRAINT canonical_bid_order_id_valid CHECK (id > 0),
    CONSTRAINT canonical_bid_order_override_reason_valid CHECK (
        is_overridden = (override_reason IS NOT NULL)
        AND length(trim(override_reason)) BETWEEN 10 AND 2000
    )
) STRICT;

CREATE UNIQUE INDEX idx_canonical_bid_order_unique ON canonical_bid_order (bid_year_id, user_id);

-- ==== Table canonical_bid_windows ====

-- When each bidder bids, as 2027-03-01T13:00:00Z. Null until the windows are computed.
CREATE TABLE canonical_bid_windows (
    id INTEGER CONSTRAINT canonical_bid_windows_pk PRIMARY KEY AUTOINCREMENT,
    bid_year_id INTEGER NOT NULL,
    user_id INTEGER NOT NULL,
    window_start_date TEXT,
    window_end_date TEXT,
    audit_event_id INTEGER NOT NULL,
    last_event_id INTEGER,
    is_overridden INTEGER NOT NULL DEFAULT 0,
    override_reason TEXT,
    CONSTRAINT canonical_bid_windows_user_fk
    FOREIGN KEY (bid_year_id, user_id) REFERENCES users (bid_year_id, id),
    CONSTRAINT canonical_bid_windows_event_fk
    FOREIGN KEY (bid_year_id, audit_event_id) REFERENCES audit_events (bid_year_id, id),
    CONSTRAINT canonical_bid_windows_last_event_fk
    FOREIGN KEY (bid_year_id, last_event_id) REFERENCES audit_events (bid_year_id, id),
    CONSTRAINT canonical_bid_windows_window_valid CHECK (
        (window_start_date IS NULL) = (window_end_date IS NULL)
        AND window_start_date > '1' AND window_start_date < window_end_date
        AND window_start_date IS strftime('%Y-%m-%dT%H:%M:%SZ', window_start_date, '+0 days')
        AND window_end_date IS strftime('%Y-%m-%dT%H:%M:%SZ', window_end_date, '+0 days')
    ),
    CONSTRAINT canonical_bid_windows_id_valid CHECK (id > 0),
    CONSTRAINT canonical_bid_windows_override_reason_valid CHECK (
        is_overridden = (override_reason IS NOT NULL)
        AND length(trim(override_reason)) BETWEEN 10 AND 2000
    )
) STRICT;

CREATE UNIQUE INDEX idx_canonical_bid_windows_unique
ON canonical_bid_windows (bid_year_id, user_id);

-- ==== Table canonical_crew ====

-- Who is on which crew.
CREATE TABLE canonical_crew (
    id INTEGER CONSTRAINT canonical_crew_pk PRIMARY KEY AUTOINCREMENT,
    bid_year_id INTEGER NOT NULL,
    user_id INTEGER NOT NULL,
    crew INTEGER,
    audit_event_id INTEGER NOT NULL,
    last_event_id INTEGER,
    is_overridden INTEGER NOT NULL DEFAULT 0,
    override_reason TEXT,
    CONSTRAINT canonical_crew_user_fk
    FOREIGN KEY (bid_year_id, user_id) REFERENCES users (bid_year_id, id),
    CONSTRAINT canonical_crew_event_fk
    FOREIGN KEY (bid_year_id, audit_event_id) REFERENCES audit_events (bid_year_id, id),
    CONSTRAINT canonical_crew_last_event_fk
    FOREIGN KEY (bid_year_id, last_event_id) REFERENCES audit_events (bid_year_id, id),
    CONSTRAINT canonical_crew_crew_valid CHECK (crew BETWEEN 1 AND 2147483647),
    CONSTRAINT canonical_crew_id_valid CHECK (id > 0),
    CONSTRAINT canonical_crew_is_overridden_valid CHECK (is_overridden OR last_event_id IS NULL),
    CONSTRAINT canonical_crew_override_reason_valid CHECK (
        is_overridden = (override_reason IS NOT NULL)
        AND length(trim(override_reason)) BETWEEN 10 AND 2000
    )
) STRICT;

CREATE UNIQUE INDEX idx_canonical_crew_unique ON canonical_crew (bid_year_id, user_id);

-- ==== Table lifecycle_permissions ====

-- What each state of a year permits. The guards and the allowed_operations view both read it.
-- 'until the lock' ends with the year's first canonical row, even if its state has not moved yet.
CREATE TABLE lifecycle_permissions (
    id INTEGER CONSTRAINT lifecycle_permissions_pk PRIMARY KEY AUTOINCREMENT,
    operation TEXT NOT NULL,
    lifecycle_state TEXT NOT NULL,
    verdict TEXT NOT NULL,
    CONSTRAINT lifecycle_permissions_cell_unique UNIQUE (lifecycle_state, operation),
    CONSTRAINT lifecycle_permissions_verdict_valid CHECK (
        verdict IN ('yes', 'no', 'by override', 'until the lock', 'if never computed')
    )
) STRICT;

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
    bid_year_id INTEGER NOT NULL,
    user_id INTEGER NOT NULL,
    name TEXT,
    area_id INTEGER,
    crew INTEGER,
    user_type TEXT,
    cumulative_bu_date TEXT,
    bu_date TEXT,
    eod_date TEXT,
    scd_date TEXT,
    lottery INTEGER,
    excluded_from_bidding INTEGER,
    bid_order INTEGER,
    window_start_date TEXT,
    window_end_date TEXT,
    CONSTRAINT staged_changes_pk PRIMARY KEY (bid_year_id, user_id)
) STRICT;

-- ==== Table canonical_address_alias ====

-- Other names for a year, an area or a user, each good from valid_from up to valid_until.
-- target_id has no foreign key: it points into one of three tables, and outlives its row.
CREATE TABLE canonical_address_alias (
    id INTEGER CONSTRAINT canonical_address_alias_pk PRIMARY KEY AUTOINCREMENT,
    alias_id TEXT NOT NULL DEFAULT (
        lower(printf(
            '%s-%s-4%.3s-a%.3s-%s',
            hex(randomblob(4)), hex(randomblob(2)), hex(randomblob(2)),
            hex(randomblob(2)), hex(randomblob(6))
        ))
    ),
    alias_text TEXT NOT NULL,
    alias_kind TEXT NOT NULL,
    target_kind TEXT NOT NULL,
    target_id INTEGER NOT NULL,
    valid_from TEXT NOT NULL DEFAULT (strftime('%Y-%m-%d %H:%M:%f000', 'now')),
    valid_until TEXT,
    created_by TEXT NOT NULL,
    rationale TEXT,
    scenario_ref TEXT,
    CONSTRAINT canonical_address_alias_alias_id_unique UNIQUE (alias_id),
    CONSTRAINT canonical_address_alias_alias_text_valid CHECK (
        length(alias_text) BETWEEN 1 AND 255 AND alias_text = trim(alias_text)
    ),
    CONSTRAINT canonical_address_alias_alias_kind_valid CHECK (
        alias_kind IN ('previous_canonical', 'rename', 'redirect', 'external_reference')
    ),
    CONSTRAINT canonical_address_alias_target_kind_valid CHECK (
        target_kind IN ('bid_year', 'area', 'user')
    ),
    -- Spans are compared as text, so their ends keep to the one form.
    CONSTRAINT canonical_address_alias_valid_from_valid CHECK (
        datetime(valid_from, '+0 days') IS substr(valid_from, 1, 19) AND valid_from > '1'
    ),
    CONSTRAINT canonical_address_alias_valid_until_valid CHECK (
        datetime(valid_until, '+0 days') IS substr(valid_until, 1, 19) AND valid_until >= valid_from
    ),
    CONSTRAINT canonical_address_alias_created_by_valid CHECK (length(created_by) <= 200),
    CONSTRAINT canonical_address_alias_rationale_valid CHECK (length(rationale) <= 2000),
    CONSTRAINT canonical_address_alias_scenario_ref_valid CHECK (length(scenario_ref) <= 255)
) STRICT;

CREATE INDEX idx_canonical_address_alias_text ON canonical_address_alias (alias_text);

CREATE INDEX idx_canonical_address_alias_target ON canonical_address_alias (target_kind, target_id);

-- ==== Table seniority_overrides ====

-- Corrected seniority. A row stands in for all five of its user's values, which stay in users as
-- they were locked. Only a user who was corrected has one, so the lock writes nothing here.
CREATE TABLE seniority_overrides (
    id INTEGER CONSTRAINT seniority_overrides_pk PRIMARY KEY AUTOINCREMENT,
    bid_year_id INTEGER NOT NULL,
    user_id INTEGER NOT NULL,
    cumulative_bu_date TEXT,
    bu_date TEXT,
    eod_date TEXT,
    scd_date TEXT,
    lottery INTEGER,
    last_event_id INTEGER NOT NULL,
    override_reason TEXT NOT NULL,
    CONSTRAINT seniority_overrides_user_unique UNIQUE (bid_year_id, user_id),
    CONSTRAINT seniority_overrides_user_fk
    FOREIGN KEY (bid_year_id, user_id) REFERENCES users (bid_year_id, id),
    CONSTRAINT seniority_overrides_last_event_fk
    FOREIGN KEY (bid_year_id, last_event_id) REFERENCES audit_events (bid_year_id, id),
    CONSTRAINT seniority_overrides_id_valid CHECK (id > 0),
    CONSTRAINT seniority_overrides_cumulative_bu_date_valid CHECK (
        cumulative_bu_date IS date(cumulative_bu_date, '+0 days') AND cumulative_bu_date > '0001'
    ),
    CONSTRAINT seniority_overrides_bu_date_valid CHECK (
        bu_date IS date(bu_date, '+0 days') AND bu_date > '0001'
    ),
    CONSTRAINT seniority_overrides_eod_date_valid CHECK (
        eod_date IS date(eod_date, '+0 days') AND eod_date > '0001'
    ),
    CONSTRAINT seniority_overrides_scd_date_valid CHECK (
        scd_date IS date(scd_date, '+0 days') AND scd_date > '0001'
    ),
    CONSTRAINT seniority_overrides_lottery_valid CHECK (lottery BETWEEN 0 AND 2147483647),
    CONSTRAINT seniority_overrides_override_reason_valid CHECK (
        length(trim(override_reason)) BETWEEN 10 AND 2000
    )
) STRICT;

-- ==== Table leave_rules ====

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

-- ==== Table leave_calendar ====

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

-- ==== Table leave_pools ====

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

-- ==== Table leave_pool_types ====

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

-- ==== Table leave_slots ====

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

-- ==== Table leave_lines ====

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

-- ==== Table leave_line_hours ====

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

-- ==== Table leave_line_holidays ====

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

-- ==== Table leave_rounds ====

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

-- ==== Table round_steps ====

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

-- ==== Table leave_turns ====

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

-- ==== Table line_changes ====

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

-- ==== Table pool_changes ====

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

-- ==== Table balance_changes ====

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

-- ==== Table leave_days ====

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

-- ==== Table leave_awards ====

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

-- ==== Table leave_cancellations ====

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

-- ==== Table wishes ====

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

-- ==== Table wish_lists ====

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

-- ==== Views ====

CREATE VIEW allowed_operations AS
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
                CROSS JOIN audit_events AS e ON k.code = e.event_type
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
CREATE VIEW canonical_row_counts AS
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
CREATE VIEW open_changes AS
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
CREATE VIEW effective_users AS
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

CREATE VIEW effective_area_membership AS
SELECT
    u.bid_year_id, u.user_id,
    CASE WHEN u.is_locked THEN c.area_id ELSE u.area_id END AS area_id,
    CASE WHEN NOT u.is_locked THEN 'derived' WHEN c.id IS NOT NULL THEN 'canonical' END AS source,
    coalesce(c.is_overridden, 0) AS is_overridden, c.override_reason
FROM effective_users AS u
LEFT JOIN canonical_area_membership AS c
    ON u.is_locked AND u.bid_year_id = c.bid_year_id AND u.user_id = c.user_id;

CREATE VIEW effective_eligibility AS
SELECT
    u.bid_year_id, u.user_id,
    CASE WHEN u.is_locked THEN c.can_bid ELSE NOT u.excluded_from_bidding END AS can_bid,
    CASE WHEN NOT u.is_locked THEN 'derived' WHEN c.id IS NOT NULL THEN 'canonical' END AS source,
    coalesce(c.is_overridden, 0) AS is_overridden, c.override_reason
FROM effective_users AS u
LEFT JOIN canonical_eligibility AS c
    ON u.is_locked AND u.bid_year_id = c.bid_year_id AND u.user_id = c.user_id;

CREATE VIEW effective_bid_order AS
SELECT
    u.bid_year_id, u.user_id,
    c.bid_order,
    CASE WHEN NOT u.is_locked THEN 'derived' WHEN c.id IS NOT NULL THEN 'canonical' END AS source,
    coalesce(c.is_overridden, 0) AS is_overridden, c.override_reason
FROM effective_users AS u
LEFT JOIN canonical_bid_order AS c
    ON u.is_locked AND u.bid_year_id = c.bid_year_id AND u.user_id = c.user_id;

CREATE VIEW effective_bid_windows AS
SELECT
    u.bid_year_id, u.user_id,
    c.window_start_date AS window_start,
    c.window_end_date AS window_end,
    CASE WHEN NOT u.is_locked THEN 'derived' WHEN c.id IS NOT NULL THEN 'canonical' END AS source,
    coalesce(c.is_overridden, 0) AS is_overridden, c.override_reason
FROM effective_users AS u
LEFT JOIN canonical_bid_windows AS c
    ON u.is_locked AND u.bid_year_id = c.bid_year_id AND u.user_id = c.user_id;

CREATE VIEW effective_crew AS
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
CREATE VIEW effective_roster AS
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
CREATE VIEW seniority AS
SELECT
    bid_year_id, user_id,
    coalesce(cumulative_bu_date, 'x') || coalesce(bu_date, 'x')
    || coalesce(eod_date, 'x') || coalesce(scd_date, 'x')
    || coalesce(substr(10000000000 + lottery, 2), 'x') AS seniority_key
FROM effective_users;

-- The triggers that are in place, for verify to compare with those that the migrations create.
CREATE VIEW installed_guards AS
SELECT name, tbl_name AS table_name, sql AS definition
FROM sqlite_master
WHERE type = 'trigger';

-- The address of every live year, and of its areas and users: 2027, 2027/areas/NORTH,
-- 2027/users/AB. To look one up by index, filter on kind with year and code, or with id.
CREATE VIEW canonical_addresses AS
SELECT
    'bid_year' AS kind, id, id AS bid_year_id, year, '' AS code,
    canonical_address AS address, created_at
FROM bid_years
WHERE voided_at IS NULL
UNION ALL
SELECT
    'area' AS kind, a.id, a.bid_year_id, y.year, a.code,
    y.canonical_address || '/areas/' || a.code AS address, a.created_at
FROM areas AS a
INNER JOIN bid_years AS y ON a.bid_year_id = y.id
WHERE y.voided_at IS NULL
UNION ALL
SELECT
    'user' AS kind, u.id, u.bid_year_id, y.year, u.initials AS code,
    y.canonical_address || '/users/' || u.initials AS address, u.created_at
FROM users AS u
INNER JOIN bid_years AS y ON u.bid_year_id = y.id
WHERE y.voided_at IS NULL;

-- The addresses that were once held, as the triggers below wrote them. One target's spans follow
-- each other without a gap, from its creation to its latest rename.
CREATE VIEW former_addresses AS
SELECT alias_text, target_kind, target_id, valid_from, valid_until
FROM canonical_address_alias
WHERE created_by = 'database' AND alias_kind IN ('previous_canonical', 'rename');

-- The views that are in place, as installed_guards lists the triggers.
CREATE VIEW installed_views AS
SELECT name, sql AS definition
FROM sqlite_master
WHERE type = 'view';

-- The newest rules of each year. rules_number is the event_number of their rows.
CREATE VIEW rules_in_force AS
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
CREATE VIEW round_limits AS
SELECT
    r.bid_year_id, r.rules_number, q.round_number, q.name, q.awards,
    q.max_days, q.max_hours, q.max_holidays, q.max_groups, q.group_kind, q.min_run, q.max_run,
    q.balance, q.holidays, q.late_bids
FROM rules_in_force AS r
INNER JOIN leave_rounds AS q ON r.bid_year_id = q.bid_year_id AND r.rules_number = q.event_number;

-- Each area's latest round. Until one has opened it is round 1, with no step.
CREATE VIEW area_rounds AS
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
CREATE VIEW waiting_bidders AS
SELECT s.bid_year_id, s.area_id, s.round_number, m.user_id, o.bid_order
FROM round_steps AS s
CROSS JOIN canonical_area_membership AS m ON s.bid_year_id = m.bid_year_id AND s.area_id = m.area_id
INNER JOIN canonical_bid_order AS o ON m.bid_year_id = o.bid_year_id AND m.user_id = o.user_id
WHERE
    s.step = 'opened' AND o.bid_order IS NOT NULL
    AND s.event_number = (
        SELECT max(x.event_number) FROM round_steps AS x
        WHERE x.bid_year_id = s.bid_year_id AND x.area_id = s.area_id
    )
    AND NOT EXISTS (
        SELECT 1 FROM leave_turns AS t
        WHERE
            t.bid_year_id = m.bid_year_id AND t.user_id = m.user_id
            AND t.round_number = s.round_number
    );

-- Turns taken with nobody waiting ahead, and no event since that could have changed the order.
-- Whoever is next after one of these need not look further up it.
CREATE VIEW cleared_turns AS
SELECT t.bid_year_id, t.area_id, t.round_number, t.bid_order
FROM leave_turns AS t
WHERE
    t.in_turn AND NOT EXISTS (
        SELECT 1 FROM audit_event_types AS k
        CROSS JOIN audit_events AS e ON k.code = e.event_type
        WHERE
            e.bid_year_id = t.bid_year_id AND e.sequence_number > t.event_number
            AND k.code IN (
                'UserBidOrderOverridden', 'UserSeniorityOverridden',
                'UserAreaAssignmentOverridden', 'UserEligibilityOverridden'
            )
    );

-- The line that each user last won or was given. A won line lapses with a transfer.
CREATE VIEW standing_lines AS
SELECT c.bid_year_id, c.user_id, c.line_code, c.round_number, c.event_number
FROM line_changes AS c
WHERE
    NOT EXISTS (
        SELECT 1 FROM line_changes AS later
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
CREATE VIEW bidder_lines AS
SELECT
    m.bid_year_id, m.user_id, m.area_id, c.crew, p.pool, p.event_number AS rules_number,
    l.line_number, l.code AS line_code, l.pool AS line_pool, l.seats
FROM canonical_area_membership AS m
CROSS JOIN canonical_crew AS c ON m.bid_year_id = c.bid_year_id AND m.user_id = c.user_id
CROSS JOIN users AS u ON m.user_id = u.id
CROSS JOIN leave_pools AS p ON m.bid_year_id = p.bid_year_id
CROSS JOIN leave_lines AS l ON m.bid_year_id = l.bid_year_id AND p.event_number = l.event_number
WHERE
    p.event_number
    = (SELECT max(r.event_number) FROM leave_rules AS r WHERE r.bid_year_id = m.bid_year_id)
    AND p.pool = coalesce((
        SELECT given.pool FROM leave_pools AS given
        WHERE
            given.bid_year_id = m.bid_year_id AND given.event_number = p.event_number
            AND given.pool = (
                SELECT x.pool FROM pool_changes AS x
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
        CROSS JOIN leave_lines AS x ON s.bid_year_id = x.bid_year_id AND s.line_code = x.code
        WHERE
            s.bid_year_id = m.bid_year_id AND s.user_id = m.user_id
            AND x.event_number = p.event_number
            AND coalesce(x.area_id, m.area_id) = m.area_id AND coalesce(x.pool, p.pool) = p.pool
        ORDER BY x.line_number LIMIT 1
    ), (
        SELECT x.line_number FROM leave_lines AS x
        WHERE
            x.bid_year_id = m.bid_year_id AND x.event_number = p.event_number
            AND instr(',' || x.crews || ',', ',' || c.crew || ',')
            AND coalesce(x.area_id, m.area_id) = m.area_id AND coalesce(x.pool, p.pool) = p.pool
        ORDER BY x.line_number LIMIT 1
    ), 0);

-- Each line's workdays, under each setting of the rules.
CREATE VIEW line_workdays AS
SELECT
    l.bid_year_id, l.event_number AS rules_number, l.line_number, c.day, h.hours,
    x.id IS NOT NULL AS is_holiday
FROM leave_lines AS l
CROSS JOIN leave_calendar AS c
    ON l.bid_year_id = c.bid_year_id AND l.event_number = c.event_number
CROSS JOIN leave_line_hours AS h
    ON
        l.bid_year_id = h.bid_year_id AND l.event_number = h.event_number
        AND l.line_number = h.line_number AND c.day_number % l.cycle_days = h.cycle_day
LEFT JOIN leave_line_holidays AS x
    ON
        l.bid_year_id = x.bid_year_id AND l.event_number = x.event_number
        AND l.line_number = x.line_number AND c.day = x.day;

-- The seats that are taken. One is given up by working another line or by a transfer, and is free
-- once the round in which that happened has closed.
CREATE VIEW taken_seats AS
SELECT c.bid_year_id, c.area_id, c.pool, c.line_code, c.user_id
FROM line_changes AS c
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
        SELECT 1 FROM line_changes AS later
        WHERE
            later.bid_year_id = c.bid_year_id AND later.user_id = c.user_id
            AND later.event_number > c.event_number AND NOT (later.line_code IS c.line_code)
            AND (q.step = 'closed' OR later.event_number < q.event_number)
    )
    AND NOT EXISTS (
        SELECT 1 FROM audit_events AS transfer
        WHERE
            transfer.bid_year_id = c.bid_year_id AND transfer.user_id = c.user_id
            AND transfer.event_type = 'UserAreaAssignmentOverridden'
            AND transfer.sequence_number > c.event_number
            AND (q.step = 'closed' OR transfer.sequence_number < q.event_number)
    );

-- The leave that is held: sealed, and not cancelled.
CREATE VIEW held_leave AS
SELECT
    d.bid_year_id, d.user_id, d.day, d.hours, a.round_number, d.area_id, d.pool, d.crew,
    d.is_holiday, d.event_number
FROM leave_days AS d
CROSS JOIN leave_awards AS a ON d.bid_year_id = a.bid_year_id AND d.event_number = a.event_number
WHERE
    NOT EXISTS (
        SELECT 1 FROM leave_cancellations AS x
        WHERE x.bid_year_id = d.bid_year_id AND x.award_number = d.event_number AND x.day = d.day
    );

-- The slots of each area, pool and day, in each round of each setting of the rules.
CREATE VIEW round_slots AS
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
            AND (x.rounds IS NULL OR instr(',' || x.rounds || ',', ',' || q.round_number || ','))
            AND (x.weekdays IS NULL OR instr(',' || x.weekdays || ',', ',' || c.weekday || ','))
        ORDER BY x.slot_number DESC LIMIT 1
    );

-- Each day's slots, by its area's latest round, and how many are taken.
CREATE VIEW leave_availability AS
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
CREATE VIEW period_accruals AS
SELECT
    r.bid_year_id, r.event_number AS rules_number, u.user_id, c.pay_period,
    CASE
        WHEN date(u.scd_date, '+15 years') <= c.day THEN 8
        WHEN date(u.scd_date, '+3 years') > c.day THEN 4
        WHEN c.pay_period = r.pay_periods THEN 10
        ELSE 6
    END AS hours
FROM effective_users AS u
CROSS JOIN leave_rules AS r ON u.bid_year_id = r.bid_year_id
CROSS JOIN leave_calendar AS c
    ON r.bid_year_id = c.bid_year_id AND r.event_number = c.event_number
WHERE c.pay_period BETWEEN 1 AND r.pay_periods AND c.day >= u.scd_date;

-- Each user's hours. accrued is null for someone who has no service date, and was given none.
CREATE VIEW leave_balances AS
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
LEFT JOIN balance_changes AS b
    ON u.bid_year_id = b.bid_year_id AND u.id = b.user_id AND NOT EXISTS (
        SELECT 1 FROM balance_changes AS later
        WHERE
            later.bid_year_id = b.bid_year_id AND later.user_id = b.user_id
            AND later.event_number > b.event_number
    );

-- Each bidder's latest wishes for each round.
CREATE VIEW filed_wishes AS
SELECT
    l.bid_year_id, l.user_id, l.round_number, l.event_number,
    w.wish_rank, w.line_code, w.first_day, w.last_day,
    spent.id IS NOT NULL AS is_spent
FROM wish_lists AS l
CROSS JOIN wishes AS w
    ON
        l.bid_year_id = w.bid_year_id AND l.user_id = w.user_id
        AND l.round_number = w.round_number AND l.event_number = w.event_number
LEFT JOIN wish_lists AS spent
    ON
        l.bid_year_id = spent.bid_year_id AND l.user_id = spent.user_id
        AND l.round_number = spent.round_number AND l.event_number < spent.event_number
WHERE
    NOT l.is_spent AND NOT EXISTS (
        SELECT 1 FROM wish_lists AS later
        WHERE
            later.bid_year_id = l.bid_year_id AND later.user_id = l.user_id
            AND later.round_number = l.round_number AND later.event_number > l.event_number
            AND NOT later.is_spent
    );

-- The event that a new row of the leave tables may cite: its year's newest, if the matrix allows
-- it.
CREATE VIEW open_events AS
SELECT c.bid_year_id, e.sequence_number AS event_number, c.event_type, c.user_id
FROM open_changes AS c
INNER JOIN audit_events AS e ON c.bid_year_id = e.bid_year_id AND c.audit_event_id = e.id;

-- The aliases of void years, and of their areas and users.
CREATE VIEW void_aliases AS
SELECT n.id, n.alias_id
FROM canonical_address_alias AS n
INNER JOIN bid_years AS y ON y.voided_at IS NOT NULL
WHERE y.id = CASE n.target_kind
    WHEN 'bid_year' THEN n.target_id
    WHEN 'area' THEN (SELECT a.bid_year_id FROM areas AS a WHERE a.id = n.target_id)
    WHEN 'user' THEN (SELECT u.bid_year_id FROM users AS u WHERE u.id = n.target_id)
END;

-- The addresses that void years held until they were voided.
CREATE VIEW void_addresses AS
SELECT
    'bid_year' AS kind, id, id AS bid_year_id, year, '' AS code,
    canonical_address AS address, created_at, voided_at
FROM bid_years
WHERE voided_at IS NOT NULL
UNION ALL
SELECT
    'area' AS kind, a.id, a.bid_year_id, y.year, a.code,
    y.canonical_address || '/areas/' || a.code AS address, a.created_at, y.voided_at
FROM areas AS a
INNER JOIN bid_years AS y ON a.bid_year_id = y.id
WHERE y.voided_at IS NOT NULL
UNION ALL
SELECT
    'user' AS kind, u.id, u.bid_year_id, y.year, u.initials AS code,
    y.canonical_address || '/users/' || u.initials AS address, u.created_at, y.voided_at
FROM users AS u
INNER JOIN bid_years AS y ON u.bid_year_id = y.id
WHERE y.voided_at IS NOT NULL;

-- ==== Triggers on bid_years ====

-- updated_at follows the year's own fields, not its revision.
CREATE TRIGGER bid_years_touch AFTER UPDATE ON bid_years
WHEN
    (NEW.year, NEW.label, NEW.start_date, NEW.pay_periods)
    IS NOT (OLD.year, OLD.label, OLD.start_date, OLD.pay_periods)
    OR NEW.bootstrap_complete <> OLD.bootstrap_complete
    OR NEW.lifecycle_state <> OLD.lifecycle_state
BEGIN
    UPDATE bid_years SET updated_at = strftime('%Y-%m-%d %H:%M:%f000', 'now')
    WHERE id = NEW.id;
END;

-- A year anchors its history and its system area, so it stays.
CREATE TRIGGER bid_years_no_delete BEFORE DELETE ON bid_years
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a bid year cannot be deleted');
END;

CREATE TRIGGER bid_years_add_system_area AFTER INSERT ON bid_years
BEGIN
    INSERT INTO areas (bid_year_id, code, is_system) VALUES (NEW.id, 'NO BID', 1);
END;

CREATE TRIGGER bid_years_edit_needs_permission BEFORE UPDATE ON bid_years
WHEN
    (NEW.year, NEW.label, NEW.start_date, NEW.pay_periods)
    IS NOT (OLD.year, OLD.label, OLD.start_date, OLD.pay_periods)
    AND NOT EXISTS (
        SELECT 1 FROM allowed_operations
        WHERE bid_year_id = OLD.id AND operation = 'update_bid_year'

    )
BEGIN
    SELECT RAISE(ABORT, 'OperationNotAllowed: a locked year cannot be edited');
END;

CREATE TRIGGER bid_years_mark_needs_permission BEFORE UPDATE ON bid_years
WHEN
    NEW.bootstrap_complete > OLD.bootstrap_complete
    AND NOT EXISTS (
        SELECT 1 FROM allowed_operations
        WHERE bid_year_id = OLD.id AND operation = 'mark_bootstrap_complete'

    )
BEGIN
    SELECT RAISE(ABORT, 'OperationNotAllowed: a locked year keeps its bootstrap flag');
END;

CREATE TRIGGER bid_years_unmark_needs_permission BEFORE UPDATE ON bid_years
WHEN
    NEW.bootstrap_complete < OLD.bootstrap_complete
    AND NOT EXISTS (
        SELECT 1 FROM allowed_operations
        WHERE bid_year_id = OLD.id AND operation = 'mark_bootstrap_incomplete'

    )
BEGIN
    SELECT RAISE(ABORT, 'OperationNotAllowed: a locked year keeps its bootstrap flag');
END;

CREATE TRIGGER bid_years_start_as_draft BEFORE INSERT ON bid_years
WHEN NEW.lifecycle_state <> 'Draft'
BEGIN
    SELECT RAISE(ABORT, 'InvalidStateTransition: a year starts as Draft');
END;

CREATE TRIGGER bid_years_step_in_order BEFORE UPDATE ON bid_years
WHEN
    NEW.lifecycle_state <> OLD.lifecycle_state
    AND (OLD.lifecycle_state, NEW.lifecycle_state) NOT IN (
        ('Draft', 'BootstrapComplete'),
        ('BootstrapComplete', 'Canonicalized'),
        ('Canonicalized', 'BiddingActive'),
        ('BiddingActive', 'BiddingClosed')
    )
BEGIN
    SELECT RAISE(ABORT, 'InvalidStateTransition: a year moves one step forward at a time');
END;

CREATE TRIGGER bid_years_step_needs_event BEFORE UPDATE ON bid_years
WHEN
    NEW.lifecycle_state <> OLD.lifecycle_state
    AND NOT EXISTS (
        SELECT 1 FROM audit_events
        WHERE
            bid_year_id = OLD.id
            AND event_type = 'BidYearTransitionedTo' || NEW.lifecycle_state
    )
BEGIN
    SELECT RAISE(ABORT, 'InvalidStateTransition: a step needs its event first');
END;

CREATE TRIGGER bid_years_step_needs_flag BEFORE UPDATE ON bid_years
WHEN
    OLD.lifecycle_state = 'Draft' AND NEW.lifecycle_state = 'BootstrapComplete'
    AND NOT NEW.bootstrap_complete
BEGIN
    SELECT RAISE(ABORT, 'BootstrapIncomplete: bootstrap is not marked complete');
END;

-- One trigger, so that a year with several faults gets the same error on both engines.
CREATE TRIGGER bid_years_lock_needs_whole_roster BEFORE UPDATE ON bid_years
WHEN OLD.lifecycle_state = 'BootstrapComplete' AND NEW.lifecycle_state = 'Canonicalized'
BEGIN
    SELECT RAISE(ABORT, 'BootstrapIncomplete: bootstrap is not marked complete')
    WHERE NOT NEW.bootstrap_complete;

    SELECT RAISE(ABORT, 'EmptyRoster: the year has no users to lock')
    WHERE NOT EXISTS (SELECT 1 FROM users WHERE bid_year_id = OLD.id);

    SELECT RAISE(ABORT, 'UsersInNoBidArea: place every user before the lock')
    WHERE
        EXISTS (
            SELECT 1 FROM areas AS a
            WHERE a.bid_year_id = OLD.id AND a.is_system AND (
                EXISTS (
                    SELECT 1 FROM users AS u
                    WHERE u.bid_year_id = OLD.id AND u.area_id = a.id

                )
                OR EXISTS (
                    SELECT 1 FROM canonical_area_membership AS m
                    WHERE m.bid_year_id = OLD.id AND m.area_id = a.id
                )
            )
        );

    SELECT RAISE(ABORT, 'CanonicalDataIncomplete: a user lacks a canonical row')
    WHERE
        (SELECT row_count FROM canonical_row_counts WHERE bid_year_id = OLD.id)
        <> (SELECT 5 * count(*) FROM users WHERE bid_year_id = OLD.id);
END;

-- The unique index closes the race. This names the cause, and stops UPDATE OR REPLACE from deleting
-- the other year.
CREATE TRIGGER bid_years_one_active BEFORE UPDATE ON bid_years
WHEN
    OLD.lifecycle_state = 'Canonicalized' AND NEW.lifecycle_state = 'BiddingActive'
    AND EXISTS (
        SELECT 1 FROM bid_years WHERE lifecycle_state = 'BiddingActive' AND voided_at IS NULL
    )
BEGIN
    SELECT RAISE(ABORT, 'AnotherBidYearAlreadyActive: close the active year first');
END;

CREATE TRIGGER bid_years_keys_on_insert BEFORE INSERT ON bid_years
BEGIN
    SELECT RAISE(ABORT, 'DuplicateBidYear: that year already exists')
    WHERE EXISTS (SELECT 1 FROM bid_years WHERE live_year = NEW.year);

    SELECT RAISE(ABORT, 'ImmutableRecord: a row cannot be replaced')
    WHERE EXISTS (SELECT 1 FROM bid_years WHERE id = NEW.id);
END;

CREATE TRIGGER bid_years_keys_on_update BEFORE UPDATE ON bid_years
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: id and created_at never change')
    WHERE (NEW.id, NEW.created_at) <> (OLD.id, OLD.created_at);

    SELECT RAISE(ABORT, 'DuplicateBidYear: that year already exists')
    WHERE NEW.year <> OLD.year AND EXISTS (SELECT 1 FROM bid_years WHERE live_year = NEW.year);
END;

CREATE TRIGGER bid_years_authority_on_insert BEFORE INSERT ON bid_years
WHEN NEW.authority IS NOT 'draft'
BEGIN
    SELECT RAISE(ABORT, 'InvalidValue: the authority of a new year is draft');
END;

CREATE TRIGGER bid_years_authority_on_update BEFORE UPDATE ON bid_years
WHEN
    NEW.authority IS NOT OLD.authority AND NEW.authority
    IS NOT iif(NEW.lifecycle_state IN ('Draft', 'BootstrapComplete'), 'draft', 'enacted')
BEGIN
    SELECT RAISE(ABORT, 'InvalidValue: authority follows the state of the year');
END;

CREATE TRIGGER bid_years_authority_follows_lock AFTER UPDATE OF lifecycle_state ON bid_years
WHEN NEW.lifecycle_state = 'Canonicalized'
BEGIN
    UPDATE bid_years SET authority = 'enacted'
    WHERE id = NEW.id;
END;

-- Correcting a year's number changes the address of everything in it.
CREATE TRIGGER bid_years_leave_aliases AFTER UPDATE OF year ON bid_years
WHEN NEW.year <> OLD.year
BEGIN
    INSERT INTO canonical_address_alias
    (alias_text, alias_kind, target_kind, target_id, valid_from, valid_until, created_by)
    SELECT
        OLD.year || substr(a.address, 5), 'previous_canonical', a.kind, a.id,
        coalesce((
            SELECT f.valid_until FROM former_addresses AS f
            WHERE f.target_kind = a.kind AND f.target_id = a.id
            ORDER BY f.valid_until DESC LIMIT 1
        ), a.created_at),
        strftime('%Y-%m-%d %H:%M:%f000', 'now'), 'database'
    FROM canonical_addresses AS a
    WHERE a.bid_year_id = OLD.id;
END;

CREATE TRIGGER bid_years_values_on_insert BEFORE INSERT ON bid_years
BEGIN
    SELECT RAISE(ABORT, 'InvalidValue: a required column cannot be NULL')
    WHERE NEW.year IS NULL OR NEW.lifecycle_state IS NULL;

    SELECT RAISE(ABORT, 'InvalidValue: a state cannot end in a space')
    WHERE NEW.lifecycle_state LIKE '% ';

    SELECT RAISE(ABORT, 'InvalidValue: the format of a new address is canonical-address-v1')
    WHERE NEW.canonical_address_format_version IS NOT 'canonical-address-v1';
END;

CREATE TRIGGER bid_years_values_on_update BEFORE UPDATE ON bid_years
BEGIN
    SELECT RAISE(ABORT, 'InvalidValue: a required column cannot be NULL')
    WHERE
        NEW.id IS NULL OR NEW.year IS NULL OR NEW.bootstrap_complete IS NULL
        OR NEW.lifecycle_state IS NULL OR NEW.revision IS NULL OR NEW.created_at IS NULL
        OR NEW.updated_at IS NULL OR NEW.canonical_address_format_version IS NULL;

    SELECT RAISE(ABORT, 'InvalidValue: a state cannot end in a space')
    WHERE NEW.lifecycle_state LIKE '% ';

    SELECT RAISE(ABORT, 'ImmutableRecord: a year keeps the format of its address')
    WHERE NEW.canonical_address_format_version <> OLD.canonical_address_format_version;
END;

-- Every action bumps the revision first, so none applies a row that someone else left staged.
CREATE TRIGGER bid_years_clear_staged AFTER UPDATE OF revision ON bid_years
WHEN NEW.revision <> OLD.revision
BEGIN
    DELETE FROM staged_changes
    WHERE bid_year_id = NEW.id;
END;

CREATE TRIGGER bid_years_close_needs_rounds_closed BEFORE UPDATE ON bid_years
WHEN
    NEW.lifecycle_state = 'BiddingClosed' AND OLD.lifecycle_state = 'BiddingActive' AND (
        SELECT sum(step = 'opened') - sum(step = 'closed') FROM round_steps
        WHERE bid_year_id = OLD.id
    ) > 0
BEGIN
    SELECT RAISE(ABORT, 'RoundNotFinished: a round is still open');
END;

CREATE TRIGGER bid_years_start_live BEFORE INSERT ON bid_years
WHEN NEW.voided_at IS NOT NULL
BEGIN
    SELECT RAISE(ABORT, 'InvalidValue: a new year is not void');
END;

CREATE TRIGGER bid_years_void_needs_event BEFORE UPDATE ON bid_years
WHEN
    OLD.voided_at IS NULL AND NEW.voided_at IS NOT NULL AND NOT EXISTS (
        SELECT 1 FROM audit_events
        WHERE
            bid_year_id = OLD.id AND event_type = 'BidYearVoided'
            AND occurred_at = NEW.voided_at
    )
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: voided_at is the time of a voiding event');
END;

-- Every action of every release bumps the revision first, and so stops here.
CREATE TRIGGER bid_years_void_no_update BEFORE UPDATE ON bid_years
WHEN OLD.voided_at IS NOT NULL
BEGIN
    SELECT RAISE(ABORT, 'OperationNotAllowed: the year is void, and can only be read');
END;

-- ==== Triggers on audit_event_types ====

CREATE TRIGGER audit_event_types_no_update BEFORE UPDATE ON audit_event_types
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: only a migration changes the event types');
END;

CREATE TRIGGER audit_event_types_no_delete BEFORE DELETE ON audit_event_types
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: only a migration changes the event types');
END;

CREATE TRIGGER audit_event_types_no_insert BEFORE INSERT ON audit_event_types
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: only a migration changes the event types');
END;

-- ==== Triggers on audit_events ====

-- A year's events are numbered 1, 2, 3 with no gap, so a missing one shows.
CREATE TRIGGER audit_events_in_sequence BEFORE INSERT ON audit_events
WHEN
    NEW.sequence_number IS NOT (
        SELECT coalesce(max(sequence_number), 0) + 1 FROM audit_events
        WHERE bid_year_id = NEW.bid_year_id
    )
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: an event takes the next sequence number');
END;

-- History is corrected by a new event, never in place.
CREATE TRIGGER audit_events_no_update BEFORE UPDATE ON audit_events
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: an audit event cannot be changed; add a new one');
END;

CREATE TRIGGER audit_events_no_delete BEFORE DELETE ON audit_events
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: an audit event cannot be deleted; add a new one');
END;

CREATE TRIGGER audit_events_keys_on_insert BEFORE INSERT ON audit_events
BEGIN
    SELECT RAISE(ABORT, 'BidYearNotFound: an event belongs to a year')
    WHERE NOT EXISTS (SELECT 1 FROM bid_years WHERE id = NEW.bid_year_id);

    SELECT RAISE(ABORT, 'InvalidValue: the event type is not in audit_event_types')
    WHERE NOT EXISTS (SELECT 1 FROM audit_event_types WHERE code = NEW.event_type);

    SELECT RAISE(ABORT, 'ImmutableRecord: an audit event cannot be replaced')
    WHERE
        EXISTS (SELECT 1 FROM audit_events WHERE id = NEW.id)
        OR EXISTS (SELECT 1 FROM audit_events WHERE uuid = NEW.uuid);

    SELECT RAISE(ABORT, 'IdempotencyConflict: an event already has that key')
    WHERE EXISTS (SELECT 1 FROM audit_events WHERE idempotency_key = NEW.idempotency_key);
END;

-- The opening of a round is reason enough.
CREATE TRIGGER audit_events_reschedule_needs_reason BEFORE INSERT ON audit_events
WHEN
    NEW.event_type = 'BidWindowsRescheduled'
    AND json_extract(NEW.payload, '$.round_number') IS NULL
    AND coalesce(length(trim(json_extract(NEW.payload, '$.reason'))), 0)
    NOT BETWEEN 10 AND 2000
BEGIN
    SELECT RAISE(ABORT, 'InvalidOverrideReason: a reason is 10 to 2000 characters');
END;

-- An event stays for good, so one that cannot be read must not get in.
CREATE TRIGGER audit_events_values_on_insert BEFORE INSERT ON audit_events
BEGIN
    SELECT RAISE(ABORT, 'InvalidValue: a required column cannot be NULL')
    WHERE
        NEW.sequence_number IS NULL OR NEW.actor IS NULL OR NEW.occurred_at IS NULL
        OR NEW.payload IS NULL;

    SELECT RAISE(ABORT, 'InvalidValue: an event type cannot end in a space')
    WHERE NEW.event_type LIKE '% ';

    SELECT RAISE(ABORT, 'InvalidValue: a payload is a JSON object')
    WHERE NOT json_valid(NEW.payload) OR json_type(NEW.payload) <> 'object';
END;

-- A second event of this type would let every position be set anew, with no reason given.
CREATE TRIGGER audit_events_one_order BEFORE INSERT ON audit_events
WHEN
    NEW.event_type = 'BidOrderComputed' AND EXISTS (
        SELECT 1 FROM audit_events
        WHERE bid_year_id = NEW.bid_year_id AND event_type = 'BidOrderComputed'
    )
BEGIN
    SELECT RAISE(ABORT, 'OperationNotAllowed: the order is computed once; override it');
END;

CREATE TRIGGER audit_events_void_needs_reason BEFORE INSERT ON audit_events
WHEN
    NEW.event_type = 'BidYearVoided'
    AND coalesce(length(trim(json_extract(NEW.payload, '$.reason'))), 0)
    NOT BETWEEN 10 AND 2000
BEGIN
    SELECT RAISE(ABORT, 'InvalidOverrideReason: a reason is 10 to 2000 characters');
END;

-- Halfway through a lock, canonical rows can still come and go without a new event.
CREATE TRIGGER audit_events_void_needs_whole_lock BEFORE INSERT ON audit_events
WHEN
    NEW.event_type = 'BidYearVoided' AND EXISTS (
        SELECT 1 FROM audit_events AS e
        INNER JOIN bid_years AS y ON e.bid_year_id = y.id
        WHERE
            y.id = NEW.bid_year_id AND y.lifecycle_state = 'BootstrapComplete'
            AND e.event_type = 'BidYearCanonicalized'
    )
BEGIN
    SELECT RAISE(ABORT, 'OperationNotAllowed: the lock is half made; canonicalize first');
END;

-- The voiding event stays its year's newest, so open_changes never offers another to cite.
CREATE TRIGGER audit_events_none_after_void BEFORE INSERT ON audit_events
WHEN
    EXISTS (
        SELECT 1 FROM audit_events
        WHERE bid_year_id = NEW.bid_year_id AND event_type = 'BidYearVoided'
    )
BEGIN
    SELECT RAISE(ABORT, 'OperationNotAllowed: the year is void, and can only be read');
END;

-- ==== Triggers on user_types ====

CREATE TRIGGER user_types_keys_on_insert BEFORE INSERT ON user_types
WHEN EXISTS (SELECT 1 FROM user_types WHERE code = NEW.code OR id = NEW.id)
BEGIN
    SELECT RAISE(ABORT, 'InvalidValue: that user type already exists');
END;

CREATE TRIGGER user_types_keys_on_update BEFORE UPDATE ON user_types
WHEN (NEW.id, NEW.code) <> (OLD.id, OLD.code)
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a user type keeps its id and code');
END;

CREATE TRIGGER user_types_keys_on_delete BEFORE DELETE ON user_types
WHEN EXISTS (SELECT 1 FROM users WHERE user_type = OLD.code)
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a user type in use cannot be deleted');
END;

CREATE TRIGGER user_types_values_on_update BEFORE UPDATE ON user_types
BEGIN
    SELECT RAISE(ABORT, 'InvalidValue: a required column cannot be NULL')
    WHERE NEW.id IS NULL OR NEW.code IS NULL OR NEW.name IS NULL;

    SELECT RAISE(ABORT, 'InvalidValue: a code cannot end in a space')
    WHERE NEW.code LIKE '% ';
END;

-- ==== Triggers on areas ====

CREATE TRIGGER areas_system_no_update BEFORE UPDATE ON areas
WHEN OLD.is_system AND (NEW.code, NEW.name) IS NOT (OLD.code, OLD.name)
BEGIN
    SELECT RAISE(ABORT, 'SystemAreaProtected: NO BID cannot be renamed');
END;

CREATE TRIGGER areas_system_no_delete BEFORE DELETE ON areas
WHEN OLD.is_system
BEGIN
    SELECT RAISE(ABORT, 'SystemAreaProtected: NO BID cannot be deleted');
END;

CREATE TRIGGER areas_create_needs_permission BEFORE INSERT ON areas
WHEN
    NOT EXISTS (
        SELECT 1 FROM allowed_operations
        WHERE bid_year_id = NEW.bid_year_id AND operation = 'create_area'

    )
BEGIN
    SELECT RAISE(ABORT, 'OperationNotAllowed: a locked year takes no new area');
END;

CREATE TRIGGER areas_rename_needs_permission BEFORE UPDATE ON areas
WHEN
    (NEW.code, NEW.name) IS NOT (OLD.code, OLD.name)
    AND NOT EXISTS (
        SELECT 1 FROM allowed_operations
        WHERE bid_year_id = OLD.bid_year_id AND operation = 'rename_area'

    )
BEGIN
    SELECT RAISE(ABORT, 'OperationNotAllowed: a locked year keeps its area names');
END;

CREATE TRIGGER areas_delete_needs_permission BEFORE DELETE ON areas
WHEN
    NOT EXISTS (
        SELECT 1 FROM allowed_operations
        WHERE bid_year_id = OLD.bid_year_id AND operation = 'delete_area'

    )
BEGIN
    SELECT RAISE(ABORT, 'OperationNotAllowed: a locked year keeps its areas');
END;

CREATE TRIGGER areas_keys_on_insert BEFORE INSERT ON areas
BEGIN
    SELECT RAISE(ABORT, 'DuplicateArea: the year already has that area code')
    WHERE EXISTS (SELECT 1 FROM areas WHERE bid_year_id = NEW.bid_year_id AND code = NEW.code);

    SELECT RAISE(ABORT, 'ImmutableRecord: a row cannot be replaced')
    WHERE EXISTS (SELECT 1 FROM areas WHERE id = NEW.id);
END;

CREATE TRIGGER areas_keys_on_update BEFORE UPDATE ON areas
BEGIN
    SELECT RAISE(ABORT, 'OperationNotAllowed: a row cannot move to another year')
    WHERE NEW.bid_year_id <> OLD.bid_year_id;

    SELECT RAISE(ABORT, 'ImmutableRecord: id and created_at never change')
    WHERE (NEW.id, NEW.created_at) <> (OLD.id, OLD.created_at);

    SELECT RAISE(ABORT, 'DuplicateArea: the year already has that area code')
    WHERE
        NEW.code <> OLD.code AND NOT OLD.is_system
        AND EXISTS (SELECT 1 FROM areas WHERE bid_year_id = NEW.bid_year_id AND code = NEW.code);
END;

CREATE TRIGGER areas_keys_on_delete BEFORE DELETE ON areas
WHEN
    NOT OLD.is_system
    AND EXISTS (SELECT 1 FROM users WHERE bid_year_id = OLD.bid_year_id AND area_id = OLD.id)
BEGIN
    SELECT RAISE(ABORT, 'AreaNotEmpty: move or delete the users of the area first');
END;

CREATE TRIGGER areas_leave_alias AFTER UPDATE OF code ON areas
WHEN NEW.code <> OLD.code
BEGIN
    INSERT INTO canonical_address_alias
    (alias_text, alias_kind, target_kind, target_id, valid_from, valid_until, created_by)
    SELECT
        canonical_address || '/areas/' || OLD.code, 'rename', 'area', OLD.id,
        coalesce((
            SELECT valid_until FROM former_addresses
            WHERE target_kind = 'area' AND target_id = OLD.id
            ORDER BY valid_until DESC LIMIT 1
        ), OLD.created_at),
        strftime('%Y-%m-%d %H:%M:%f000', 'now'), 'database'
    FROM bid_years
    WHERE id = OLD.bid_year_id;
END;

CREATE TRIGGER areas_values_on_update BEFORE UPDATE ON areas
BEGIN
    SELECT RAISE(ABORT, 'InvalidValue: a required column cannot be NULL')
    WHERE
        NEW.id IS NULL OR NEW.bid_year_id IS NULL OR NEW.code IS NULL OR NEW.is_system IS NULL
        OR NEW.created_at IS NULL;

    SELECT RAISE(ABORT, 'InvalidValue: a code cannot end in a space')
    WHERE NEW.code LIKE '% ';

    SELECT RAISE(ABORT, 'SystemAreaProtected: NO BID, and no other, is the system area')
    WHERE NEW.is_system <> OLD.is_system AND NEW.code = OLD.code;
END;

-- ==== Triggers on users ====

CREATE TRIGGER users_create_needs_permission BEFORE INSERT ON users
WHEN
    NOT EXISTS (
        SELECT 1 FROM allowed_operations
        WHERE bid_year_id = NEW.bid_year_id AND operation = 'create_user'

    )
BEGIN
    SELECT RAISE(ABORT, 'OperationNotAllowed: a locked year takes no new user');
END;

CREATE TRIGGER users_delete_needs_permission BEFORE DELETE ON users
WHEN
    NOT EXISTS (
        SELECT 1 FROM allowed_operations
        WHERE bid_year_id = OLD.bid_year_id AND operation = 'delete_user'

    )
BEGIN
    SELECT RAISE(ABORT, 'OperationNotAllowed: a locked year keeps its users');
END;

CREATE TRIGGER users_name_needs_permission BEFORE UPDATE ON users
WHEN
    NEW.name <> OLD.name
    AND NOT EXISTS (
        SELECT 1 FROM allowed_operations
        WHERE bid_year_id = OLD.bid_year_id AND operation = 'update_user_name'

    )
BEGIN
    SELECT RAISE(ABORT, 'OperationNotAllowed: names cannot be changed in this state');
END;

CREATE TRIGGER users_initials_need_permission BEFORE UPDATE ON users
WHEN
    NEW.initials <> OLD.initials
    AND NOT EXISTS (
        SELECT 1 FROM allowed_operations
        WHERE bid_year_id = OLD.bid_year_id AND operation = 'update_user_initials'

    )
BEGIN
    SELECT RAISE(ABORT, 'OperationNotAllowed: initials cannot be changed in this state');
END;

CREATE TRIGGER users_area_needs_permission BEFORE UPDATE ON users
WHEN
    NEW.area_id <> OLD.area_id
    AND NOT EXISTS (
        SELECT 1 FROM allowed_operations
        WHERE bid_year_id = OLD.bid_year_id AND operation = 'assign_user_to_area'

    )
BEGIN
    SELECT RAISE(ABORT, 'OperationNotAllowed: after the lock, override the area');
END;

CREATE TRIGGER users_crew_needs_permission BEFORE UPDATE ON users
WHEN
    NEW.crew IS NOT OLD.crew
    AND NOT EXISTS (
        SELECT 1 FROM allowed_operations
        WHERE bid_year_id = OLD.bid_year_id AND operation = 'assign_user_to_crew'

    )
BEGIN
    SELECT RAISE(ABORT, 'OperationNotAllowed: after the lock, override the crew');
END;

CREATE TRIGGER users_edit_needs_permission BEFORE UPDATE ON users
WHEN
    (
        (NEW.cumulative_bu_date, NEW.bu_date, NEW.eod_date, NEW.scd_date, NEW.lottery)
        IS NOT (OLD.cumulative_bu_date, OLD.bu_date, OLD.eod_date, OLD.scd_date, OLD.lottery)
        OR NEW.user_type IS NOT OLD.user_type
        OR NEW.excluded_from_bidding <> OLD.excluded_from_bidding
    )
    AND NOT EXISTS (
        SELECT 1 FROM allowed_operations
        WHERE bid_year_id = OLD.bid_year_id AND operation = 'update_user'

    )
BEGIN
    SELECT RAISE(ABORT, 'OperationNotAllowed: a user of a locked year cannot be edited');
END;

CREATE TRIGGER users_keys_on_insert BEFORE INSERT ON users
BEGIN
    SELECT RAISE(ABORT, 'DuplicateInitials: those initials are taken in this year')
    WHERE
        EXISTS (
            SELECT 1 FROM users WHERE bid_year_id = NEW.bid_year_id AND initials = NEW.initials
        );

    SELECT RAISE(ABORT, 'AreaNotFound: the year has no such area')
    WHERE NOT EXISTS (SELECT 1 FROM areas WHERE bid_year_id = NEW.bid_year_id AND id = NEW.area_id);

    SELECT RAISE(ABORT, 'InvalidValue: add the user type to user_types first')
    WHERE
        NEW.user_type IS NOT NULL
        AND NOT EXISTS (SELECT 1 FROM user_types WHERE code = NEW.user_type);

    SELECT RAISE(ABORT, 'ImmutableRecord: a row cannot be replaced')
    WHERE EXISTS (SELECT 1 FROM users WHERE id = NEW.id);
END;

CREATE TRIGGER users_keys_on_update BEFORE UPDATE ON users
BEGIN
    SELECT RAISE(ABORT, 'OperationNotAllowed: a row cannot move to another year')
    WHERE NEW.bid_year_id <> OLD.bid_year_id;

    SELECT RAISE(ABORT, 'ImmutableRecord: id and created_at never change')
    WHERE (NEW.id, NEW.created_at) <> (OLD.id, OLD.created_at);

    SELECT RAISE(ABORT, 'DuplicateInitials: those initials are taken in this year')
    WHERE
        NEW.initials <> OLD.initials AND EXISTS (
            SELECT 1 FROM users WHERE bid_year_id = NEW.bid_year_id AND initials = NEW.initials
        );

    SELECT RAISE(ABORT, 'AreaNotFound: the year has no such area')
    WHERE NOT EXISTS (SELECT 1 FROM areas WHERE bid_year_id = NEW.bid_year_id AND id = NEW.area_id);

    SELECT RAISE(ABORT, 'InvalidValue: add the user type to user_types first')
    WHERE
        NEW.user_type IS NOT NULL
        AND NOT EXISTS (SELECT 1 FROM user_types WHERE code = NEW.user_type);
END;

CREATE TRIGGER users_leave_alias AFTER UPDATE OF initials ON users
WHEN NEW.initials <> OLD.initials
BEGIN
    INSERT INTO canonical_address_alias
    (alias_text, alias_kind, target_kind, target_id, valid_from, valid_until, created_by)
    SELECT
        canonical_address || '/users/' || OLD.initials, 'rename', 'user', OLD.id,
        coalesce((
            SELECT valid_until FROM former_addresses
            WHERE target_kind = 'user' AND target_id = OLD.id
            ORDER BY valid_until DESC LIMIT 1
        ), OLD.created_at),
        strftime('%Y-%m-%d %H:%M:%f000', 'now'), 'database'
    FROM bid_years
    WHERE id = OLD.bid_year_id;
END;

CREATE TRIGGER users_values_on_update BEFORE UPDATE ON users
BEGIN
    SELECT RAISE(ABORT, 'InvalidValue: a required column cannot be NULL')
    WHERE
        NEW.id IS NULL OR NEW.bid_year_id IS NULL OR NEW.initials IS NULL OR NEW.name IS NULL
        OR NEW.area_id IS NULL OR NEW.excluded_from_bidding IS NULL OR NEW.created_at IS NULL;

    SELECT RAISE(ABORT, 'InvalidValue: initials or a user type cannot end in a space')
    WHERE NEW.initials LIKE '% ' OR NEW.user_type LIKE '% ';
END;

-- From the lock's snapshot on, a rename goes on the record even if it is typed by hand.
-- Two kinds have an event of their own: one that the year's newest event has just announced, and
-- one that an import has staged. verify reports a name that gets past in either way.
CREATE TRIGGER users_record_rename AFTER UPDATE OF initials, name ON users
WHEN
    (NEW.initials, NEW.name) <> (OLD.initials, OLD.name)
    AND EXISTS (
        SELECT 1 FROM audit_events
        WHERE bid_year_id = OLD.bid_year_id AND event_type = 'BidYearCanonicalized'
    )
    AND NOT EXISTS (
        SELECT 1 FROM staged_changes
        WHERE
            bid_year_id = OLD.bid_year_id AND user_id = OLD.id
            AND (OLD.initials, name) = (NEW.initials, NEW.name)
    )
BEGIN
    INSERT INTO audit_events (bid_year_id, sequence_number, event_type, actor, user_id, payload)
    SELECT
        OLD.bid_year_id, newest.sequence_number + 1, 'UserUpdated', 'database', OLD.id,
        json_object(
            'user_id', OLD.id, 'initials', NEW.initials, 'name', NEW.name, 'account', NULL,
            'before', json_patch('{}', json_object(
                'initials', nullif(OLD.initials, NEW.initials), 'name', nullif(OLD.name, NEW.name)
            )),
            'after', json_patch('{}', json_object(
                'initials', nullif(NEW.initials, OLD.initials), 'name', nullif(NEW.name, OLD.name)
            ))
        )
    FROM audit_events AS newest
    WHERE
        newest.bid_year_id = OLD.bid_year_id
        AND newest.sequence_number = (
            SELECT max(sequence_number) FROM audit_events
            WHERE bid_year_id = OLD.bid_year_id
        )
        AND NOT (
            (newest.event_type, newest.user_id) IS ('UserUpdated', OLD.id)
            AND NEW.initials
            = coalesce(json_extract(newest.payload, '$.after.initials'), OLD.initials)
            AND NEW.name = coalesce(json_extract(newest.payload, '$.after.name'), OLD.name)
        );
END;

-- ==== Triggers on canonical_area_membership ====

-- Each insert guard also does the work of the table's keys: see the key guards for why.
CREATE TRIGGER canonical_area_membership_insert_needs_snapshot
BEFORE INSERT ON canonical_area_membership
BEGIN
    SELECT RAISE(ABORT, 'OperationNotAllowed: only the lock adds canonical rows')
    WHERE
        NEW.last_event_id IS NOT NULL OR NOT EXISTS (
            SELECT 1 FROM audit_events AS e
            INNER JOIN bid_years AS y ON e.bid_year_id = y.id
            WHERE
                e.id = NEW.audit_event_id AND e.event_type = 'BidYearCanonicalized'
                AND y.id = NEW.bid_year_id AND y.lifecycle_state = 'BootstrapComplete'

        );

    SELECT RAISE(ABORT, 'UserNotFound: the year has no such user')
    WHERE NOT EXISTS (SELECT 1 FROM users WHERE bid_year_id = NEW.bid_year_id AND id = NEW.user_id);

    SELECT RAISE(ABORT, 'AreaNotFound: the year has no such area')
    WHERE NOT EXISTS (SELECT 1 FROM areas WHERE bid_year_id = NEW.bid_year_id AND id = NEW.area_id);

    SELECT RAISE(ABORT, 'ImmutableRecord: a canonical row cannot be replaced')
    WHERE EXISTS (SELECT 1 FROM canonical_area_membership WHERE id = NEW.id);
END;

-- Until the step to Canonicalized, a half-made set of rows can still be cleared.
CREATE TRIGGER canonical_area_membership_no_delete_once_locked
BEFORE DELETE ON canonical_area_membership
WHEN (SELECT lifecycle_state FROM bid_years WHERE id = OLD.bid_year_id) <> 'BootstrapComplete'
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a locked year keeps its canonical rows');
END;

CREATE TRIGGER canonical_area_membership_update_needs_event
BEFORE UPDATE ON canonical_area_membership
WHEN
    NEW.last_event_id IS OLD.last_event_id OR NOT EXISTS (
        SELECT 1 FROM open_changes
        WHERE
            bid_year_id = OLD.bid_year_id AND audit_event_id = NEW.last_event_id
            AND coalesce(user_id, OLD.user_id) = OLD.user_id
            AND event_type = 'UserAreaAssignmentOverridden'

    )
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a change needs a new event of a fitting type');
END;

CREATE TRIGGER canonical_area_membership_to_real_area BEFORE UPDATE ON canonical_area_membership
BEGIN
    SELECT RAISE(ABORT, 'AreaNotFound: the year has no such area')
    WHERE NOT EXISTS (SELECT 1 FROM areas WHERE bid_year_id = OLD.bid_year_id AND id = NEW.area_id);

    SELECT RAISE(ABORT, 'SystemAreaProtected: nobody can be overridden into NO BID')
    WHERE EXISTS (SELECT 1 FROM areas WHERE id = NEW.area_id AND is_system);
END;

CREATE TRIGGER canonical_area_membership_keys_on_update BEFORE UPDATE ON canonical_area_membership
WHEN
    (NEW.id, NEW.bid_year_id, NEW.user_id, NEW.audit_event_id)
    <> (OLD.id, OLD.bid_year_id, OLD.user_id, OLD.audit_event_id)
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a canonical row keeps its keys');
END;

-- These keys have no default to fall back on, so the five guards below only give MySQL's message.
CREATE TRIGGER canonical_area_membership_update_needs_keys
BEFORE UPDATE OF id, bid_year_id, user_id, audit_event_id ON canonical_area_membership
WHEN
    NEW.id IS NULL OR NEW.bid_year_id IS NULL OR NEW.user_id IS NULL
    OR NEW.audit_event_id IS NULL
BEGIN
    SELECT RAISE(ABORT, 'InvalidValue: a required column cannot be NULL');
END;

-- ==== Triggers on canonical_eligibility ====

CREATE TRIGGER canonical_eligibility_insert_needs_snapshot BEFORE INSERT ON canonical_eligibility
BEGIN
    SELECT RAISE(ABORT, 'OperationNotAllowed: only the lock adds canonical rows')
    WHERE
        NEW.last_event_id IS NOT NULL OR NOT EXISTS (
            SELECT 1 FROM audit_events AS e
            INNER JOIN bid_years AS y ON e.bid_year_id = y.id
            WHERE
                e.id = NEW.audit_event_id AND e.event_type = 'BidYearCanonicalized'
                AND y.id = NEW.bid_year_id AND y.lifecycle_state = 'BootstrapComplete'

        );

    SELECT RAISE(ABORT, 'UserNotFound: the year has no such user')
    WHERE NOT EXISTS (SELECT 1 FROM users WHERE bid_year_id = NEW.bid_year_id AND id = NEW.user_id);

    SELECT RAISE(ABORT, 'ImmutableRecord: a canonical row cannot be replaced')
    WHERE EXISTS (SELECT 1 FROM canonical_eligibility WHERE id = NEW.id);
END;

CREATE TRIGGER canonical_eligibility_no_delete_once_locked BEFORE DELETE ON canonical_eligibility
WHEN (SELECT lifecycle_state FROM bid_years WHERE id = OLD.bid_year_id) <> 'BootstrapComplete'
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a locked year keeps its canonical rows');
END;

CREATE TRIGGER canonical_eligibility_update_needs_event BEFORE UPDATE ON canonical_eligibility
WHEN
    NEW.last_event_id IS OLD.last_event_id OR NOT EXISTS (
        SELECT 1 FROM open_changes
        WHERE
            bid_year_id = OLD.bid_year_id AND audit_event_id = NEW.last_event_id
            AND coalesce(user_id, OLD.user_id) = OLD.user_id
            AND event_type = 'UserEligibilityOverridden'

    )
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a change needs a new event of a fitting type');
END;

CREATE TRIGGER canonical_eligibility_keys_on_update BEFORE UPDATE ON canonical_eligibility
WHEN
    (NEW.id, NEW.bid_year_id, NEW.user_id, NEW.audit_event_id)
    <> (OLD.id, OLD.bid_year_id, OLD.user_id, OLD.audit_event_id)
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a canonical row keeps its keys');
END;

CREATE TRIGGER canonical_eligibility_update_needs_keys
BEFORE UPDATE OF id, bid_year_id, user_id, audit_event_id ON canonical_eligibility
WHEN
    NEW.id IS NULL OR NEW.bid_year_id IS NULL OR NEW.user_id IS NULL
    OR NEW.audit_event_id IS NULL
BEGIN
    SELECT RAISE(ABORT, 'InvalidValue: a required column cannot be NULL');
END;

-- ==== Triggers on canonical_bid_order ====

CREATE TRIGGER canonical_bid_order_insert_needs_snapshot BEFORE INSERT ON canonical_bid_order
BEGIN
    SELECT RAISE(ABORT, 'OperationNotAllowed: only the lock adds canonical rows')
    WHERE
        NEW.last_event_id IS NOT NULL OR NOT EXISTS (
            SELECT 1 FROM audit_events AS e
            INNER JOIN bid_years AS y ON e.bid_year_id = y.id
            WHERE
                e.id = NEW.audit_event_id AND e.event_type = 'BidYearCanonicalized'
                AND y.id = NEW.bid_year_id AND y.lifecycle_state = 'BootstrapComplete'

        );

    SELECT RAISE(ABORT, 'UserNotFound: the year has no such user')
    WHERE NOT EXISTS (SELECT 1 FROM users WHERE bid_year_id = NEW.bid_year_id AND id = NEW.user_id);

    SELECT RAISE(ABORT, 'ImmutableRecord: a canonical row cannot be replaced')
    WHERE EXISTS (SELECT 1 FROM canonical_bid_order WHERE id = NEW.id);
END;

CREATE TRIGGER canonical_bid_order_no_delete_once_locked BEFORE DELETE ON canonical_bid_order
WHEN (SELECT lifecycle_state FROM bid_years WHERE id = OLD.bid_year_id) <> 'BootstrapComplete'
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a locked year keeps its canonical rows');
END;

CREATE TRIGGER canonical_bid_order_keys_on_update BEFORE UPDATE ON canonical_bid_order
WHEN
    (NEW.id, NEW.bid_year_id, NEW.user_id, NEW.audit_event_id)
    <> (OLD.id, OLD.bid_year_id, OLD.user_id, OLD.audit_event_id)
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a canonical row keeps its keys');
END;

-- One user's override shifts others, so here the event may be about someone else.
CREATE TRIGGER canonical_bid_order_update_needs_event BEFORE UPDATE ON canonical_bid_order
WHEN
    NEW.last_event_id IS OLD.last_event_id OR NOT EXISTS (
        SELECT 1 FROM open_changes
        WHERE
            bid_year_id = OLD.bid_year_id AND audit_event_id = NEW.last_event_id
            AND event_type IN (
                'BidOrderComputed', 'UserBidOrderOverridden', 'UserSeniorityOverridden',
                'UserAreaAssignmentOverridden', 'UserEligibilityOverridden'
            )
    )
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a change needs a new event of a fitting type');
END;

CREATE TRIGGER canonical_bid_order_update_needs_keys
BEFORE UPDATE OF id, bid_year_id, user_id, audit_event_id ON canonical_bid_order
WHEN
    NEW.id IS NULL OR NEW.bid_year_id IS NULL OR NEW.user_id IS NULL
    OR NEW.audit_event_id IS NULL
BEGIN
    SELECT RAISE(ABORT, 'InvalidValue: a required column cannot be NULL');
END;

-- ==== Triggers on canonical_bid_windows ====

CREATE TRIGGER canonical_bid_windows_insert_needs_snapshot BEFORE INSERT ON canonical_bid_windows
BEGIN
    SELECT RAISE(ABORT, 'OperationNotAllowed: only the lock adds canonical rows')
    WHERE
        NEW.last_event_id IS NOT NULL OR NOT EXISTS (
            SELECT 1 FROM audit_events AS e
            INNER JOIN bid_years AS y ON e.bid_year_id = y.id
            WHERE
                e.id = NEW.audit_event_id AND e.event_type = 'BidYearCanonicalized'
                AND y.id = NEW.bid_year_id AND y.lifecycle_state = 'BootstrapComplete'

        );

    SELECT RAISE(ABORT, 'UserNotFound: the year has no such user')
    WHERE NOT EXISTS (SELECT 1 FROM users WHERE bid_year_id = NEW.bid_year_id AND id = NEW.user_id);

    SELECT RAISE(ABORT, 'ImmutableRecord: a canonical row cannot be replaced')
    WHERE EXISTS (SELECT 1 FROM canonical_bid_windows WHERE id = NEW.id);
END;

CREATE TRIGGER canonical_bid_windows_no_delete_once_locked BEFORE DELETE ON canonical_bid_windows
WHEN (SELECT lifecycle_state FROM bid_years WHERE id = OLD.bid_year_id) <> 'BootstrapComplete'
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a locked year keeps its canonical rows');
END;

CREATE TRIGGER canonical_bid_windows_keys_on_update BEFORE UPDATE ON canonical_bid_windows
WHEN
    (NEW.id, NEW.bid_year_id, NEW.user_id, NEW.audit_event_id)
    <> (OLD.id, OLD.bid_year_id, OLD.user_id, OLD.audit_event_id)
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a canonical row keeps its keys');
END;

CREATE TRIGGER canonical_bid_windows_update_needs_event BEFORE UPDATE ON canonical_bid_windows
WHEN
    NEW.last_event_id IS OLD.last_event_id OR NOT EXISTS (
        SELECT 1 FROM open_changes
        WHERE
            bid_year_id = OLD.bid_year_id AND audit_event_id = NEW.last_event_id
            AND coalesce(user_id, OLD.user_id) = OLD.user_id
            AND event_type IN (
                'BidWindowsComputed', 'BidWindowsRescheduled', 'UserBidWindowOverridden',
                'UserBidWindowOverrideCleared', 'UserEligibilityOverridden'
            )
    )
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a change needs a new event of a fitting type');
END;

CREATE TRIGGER canonical_bid_windows_update_needs_keys
BEFORE UPDATE OF id, bid_year_id, user_id, audit_event_id ON canonical_bid_windows
WHEN
    NEW.id IS NULL OR NEW.bid_year_id IS NULL OR NEW.user_id IS NULL
    OR NEW.audit_event_id IS NULL
BEGIN
    SELECT RAISE(ABORT, 'InvalidValue: a required column cannot be NULL');
END;

-- ==== Triggers on canonical_crew ====

CREATE TRIGGER canonical_crew_insert_needs_snapshot BEFORE INSERT ON canonical_crew
BEGIN
    SELECT RAISE(ABORT, 'OperationNotAllowed: only the lock adds canonical rows')
    WHERE
        NEW.last_event_id IS NOT NULL OR NOT EXISTS (
            SELECT 1 FROM audit_events AS e
            INNER JOIN bid_years AS y ON e.bid_year_id = y.id
            WHERE
                e.id = NEW.audit_event_id AND e.event_type = 'BidYearCanonicalized'
                AND y.id = NEW.bid_year_id AND y.lifecycle_state = 'BootstrapComplete'

        );

    SELECT RAISE(ABORT, 'UserNotFound: the year has no such user')
    WHERE NOT EXISTS (SELECT 1 FROM users WHERE bid_year_id = NEW.bid_year_id AND id = NEW.user_id);

    SELECT RAISE(ABORT, 'ImmutableRecord: a canonical row cannot be replaced')
    WHERE EXISTS (SELECT 1 FROM canonical_crew WHERE id = NEW.id);
END;

CREATE TRIGGER canonical_crew_no_delete_once_locked BEFORE DELETE ON canonical_crew
WHEN (SELECT lifecycle_state FROM bid_years WHERE id = OLD.bid_year_id) <> 'BootstrapComplete'
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a locked year keeps its canonical rows');
END;

CREATE TRIGGER canonical_crew_update_needs_event BEFORE UPDATE ON canonical_crew
WHEN
    NEW.last_event_id IS OLD.last_event_id OR NOT EXISTS (
        SELECT 1 FROM open_changes
        WHERE
            bid_year_id = OLD.bid_year_id AND audit_event_id = NEW.last_event_id
            AND coalesce(user_id, OLD.user_id) = OLD.user_id
            AND event_type = 'UserCrewOverridden'

    )
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a change needs a new event of a fitting type');
END;

CREATE TRIGGER canonical_crew_keys_on_update BEFORE UPDATE ON canonical_crew
WHEN
    (NEW.id, NEW.bid_year_id, NEW.user_id, NEW.audit_event_id)
    <> (OLD.id, OLD.bid_year_id, OLD.user_id, OLD.audit_event_id)
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a canonical row keeps its keys');
END;

CREATE TRIGGER canonical_crew_update_needs_keys
BEFORE UPDATE OF id, bid_year_id, user_id, audit_event_id ON canonical_crew
WHEN
    NEW.id IS NULL OR NEW.bid_year_id IS NULL OR NEW.user_id IS NULL
    OR NEW.audit_event_id IS NULL
BEGIN
    SELECT RAISE(ABORT, 'InvalidValue: a required column cannot be NULL');
END;

-- ==== Triggers on lifecycle_permissions ====

CREATE TRIGGER lifecycle_permissions_no_update BEFORE UPDATE ON lifecycle_permissions
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: only a migration changes the permission matrix');
END;

CREATE TRIGGER lifecycle_permissions_no_delete BEFORE DELETE ON lifecycle_permissions
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: only a migration changes the permission matrix');
END;

CREATE TRIGGER lifecycle_permissions_no_insert BEFORE INSERT ON lifecycle_permissions
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: only a migration changes the permission matrix');
END;

-- ==== Triggers on canonical_address_alias ====

-- Aliases cite no event and have no row in the matrix, so they need guards of their own.
-- REPLACE skips the delete guard, so the other two look for the row that it would remove.
CREATE TRIGGER canonical_address_alias_void_no_insert BEFORE INSERT ON canonical_address_alias
WHEN
    EXISTS (
        SELECT 1 FROM bid_years AS y
        WHERE y.voided_at IS NOT NULL AND y.id = CASE NEW.target_kind
            WHEN 'bid_year' THEN NEW.target_id
            WHEN 'area' THEN (SELECT a.bid_year_id FROM areas AS a WHERE a.id = NEW.target_id)
            WHEN 'user' THEN (SELECT u.bid_year_id FROM users AS u WHERE u.id = NEW.target_id)
        END
    )
    OR EXISTS (SELECT 1 FROM void_aliases WHERE id = NEW.id OR alias_id = NEW.alias_id)
BEGIN
    SELECT RAISE(ABORT, 'OperationNotAllowed: the year is void, and can only be read');
END;

CREATE TRIGGER canonical_address_alias_void_no_update BEFORE UPDATE ON canonical_address_alias
WHEN
    EXISTS (
        SELECT 1 FROM bid_years AS y
        WHERE y.voided_at IS NOT NULL AND y.id = CASE NEW.target_kind
            WHEN 'bid_year' THEN NEW.target_id
            WHEN 'area' THEN (SELECT a.bid_year_id FROM areas AS a WHERE a.id = NEW.target_id)
            WHEN 'user' THEN (SELECT u.bid_year_id FROM users AS u WHERE u.id = NEW.target_id)
        END
    )
    OR EXISTS (SELECT 1 FROM void_aliases WHERE id IN (OLD.id, NEW.id) OR alias_id = NEW.alias_id)
BEGIN
    SELECT RAISE(ABORT, 'OperationNotAllowed: the year is void, and can only be read');
END;

CREATE TRIGGER canonical_address_alias_void_no_delete BEFORE DELETE ON canonical_address_alias
WHEN EXISTS (SELECT 1 FROM void_aliases WHERE id = OLD.id)
BEGIN
    SELECT RAISE(ABORT, 'OperationNotAllowed: the year is void, and can only be read');
END;

-- ==== Triggers on seniority_overrides ====

CREATE TRIGGER seniority_overrides_insert_needs_event BEFORE INSERT ON seniority_overrides
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a change needs a new event of a fitting type')
    WHERE
        NOT EXISTS (
            SELECT 1 FROM open_changes
            WHERE
                bid_year_id = NEW.bid_year_id AND audit_event_id = NEW.last_event_id
                AND user_id = NEW.user_id AND event_type = 'UserSeniorityOverridden'
        );

    SELECT RAISE(ABORT, 'UserNotFound: the year has no such user')
    WHERE
        NOT EXISTS (
            SELECT 1 FROM users WHERE bid_year_id = NEW.bid_year_id AND id = NEW.user_id
        );

    SELECT RAISE(ABORT, 'ImmutableRecord: a row cannot be replaced')
    WHERE
        EXISTS (SELECT 1 FROM seniority_overrides WHERE id = NEW.id) OR EXISTS (
            SELECT 1 FROM seniority_overrides
            WHERE bid_year_id = NEW.bid_year_id AND user_id = NEW.user_id
        );
END;

CREATE TRIGGER seniority_overrides_update_needs_event BEFORE UPDATE ON seniority_overrides
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a seniority override keeps its keys')
    WHERE
        (NEW.id, NEW.bid_year_id, NEW.user_id)
        IS NOT (OLD.id, OLD.bid_year_id, OLD.user_id);

    SELECT RAISE(ABORT, 'ImmutableRecord: a change needs a new event of a fitting type')
    WHERE
        NEW.last_event_id = OLD.last_event_id OR NOT EXISTS (
            SELECT 1 FROM open_changes
            WHERE
                bid_year_id = NEW.bid_year_id AND audit_event_id = NEW.last_event_id
                AND user_id = NEW.user_id AND event_type = 'UserSeniorityOverridden'
        );
END;

CREATE TRIGGER seniority_overrides_no_delete BEFORE DELETE ON seniority_overrides
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a seniority override stays; override it again');
END;

-- ==== Triggers on leave_rules ====

CREATE TRIGGER leave_rules_no_update BEFORE UPDATE ON leave_rules
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be changed');
END;

CREATE TRIGGER leave_rules_no_delete BEFORE DELETE ON leave_rules
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be deleted');
END;

CREATE TRIGGER leave_rules_insert_needs_event BEFORE INSERT ON leave_rules
WHEN
    NOT EXISTS (
        SELECT 1 FROM open_events
        WHERE
            bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
            AND event_type = 'LeaveRulesSet'
    )
    OR EXISTS (
        SELECT 1 FROM leave_rules
        WHERE bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
    )
    OR EXISTS (SELECT 1 FROM leave_rules WHERE id = NEW.id)
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a new row needs a new event of a fitting type');
END;

-- New rules keep what the bidding has come to rest on.
CREATE TRIGGER leave_rules_keep_what_is_used BEFORE INSERT ON leave_rules
BEGIN
    SELECT RAISE(ABORT, 'OperationNotAllowed: the rules cannot drop a round that has opened')
    WHERE
        EXISTS (
            SELECT 1 FROM round_steps AS s
            WHERE s.bid_year_id = NEW.bid_year_id AND NOT EXISTS (
                SELECT 1 FROM leave_rounds AS q
                WHERE
                    q.bid_year_id = s.bid_year_id AND q.event_number = NEW.event_number
                    AND q.round_number = s.round_number
            )
        );

    SELECT RAISE(ABORT, 'OperationNotAllowed: the rules cannot drop a line that was won')
    WHERE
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
        );

    SELECT RAISE(ABORT, 'OperationNotAllowed: the rules cannot drop a day that is held')
    WHERE
        EXISTS (
            SELECT 1 FROM held_leave
            WHERE bid_year_id = NEW.bid_year_id AND day NOT BETWEEN NEW.first_day AND NEW.last_day
        );
END;

-- ==== Triggers on leave_calendar ====

CREATE TRIGGER leave_calendar_no_update BEFORE UPDATE ON leave_calendar
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be changed');
END;

CREATE TRIGGER leave_calendar_no_delete BEFORE DELETE ON leave_calendar
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be deleted');
END;

CREATE TRIGGER leave_calendar_insert_needs_event BEFORE INSERT ON leave_calendar
WHEN
    NOT EXISTS (
        SELECT 1 FROM open_events
        WHERE
            bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
            AND event_type = 'LeaveRulesSet'
    )
    OR EXISTS (
        SELECT 1 FROM leave_rules
        WHERE bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
    )
    OR EXISTS (SELECT 1 FROM leave_calendar WHERE id = NEW.id)
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a new row needs a new event of a fitting type');
END;

-- ==== Triggers on leave_pools ====

CREATE TRIGGER leave_pools_no_update BEFORE UPDATE ON leave_pools
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be changed');
END;

CREATE TRIGGER leave_pools_no_delete BEFORE DELETE ON leave_pools
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be deleted');
END;

CREATE TRIGGER leave_pools_insert_needs_event BEFORE INSERT ON leave_pools
WHEN
    NOT EXISTS (
        SELECT 1 FROM open_events
        WHERE
            bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
            AND event_type = 'LeaveRulesSet'
    )
    OR EXISTS (
        SELECT 1 FROM leave_rules
        WHERE bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
    )
    OR EXISTS (SELECT 1 FROM leave_pools WHERE id = NEW.id)
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a new row needs a new event of a fitting type');
END;

-- ==== Triggers on leave_pool_types ====

CREATE TRIGGER leave_pool_types_no_update BEFORE UPDATE ON leave_pool_types
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be changed');
END;

CREATE TRIGGER leave_pool_types_no_delete BEFORE DELETE ON leave_pool_types
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be deleted');
END;

CREATE TRIGGER leave_pool_types_insert_needs_event BEFORE INSERT ON leave_pool_types
WHEN
    NOT EXISTS (
        SELECT 1 FROM open_events
        WHERE
            bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
            AND event_type = 'LeaveRulesSet'
    )
    OR EXISTS (
        SELECT 1 FROM leave_rules
        WHERE bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
    )
    OR EXISTS (SELECT 1 FROM leave_pool_types WHERE id = NEW.id)
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a new row needs a new event of a fitting type');
END;

-- ==== Triggers on leave_slots ====

CREATE TRIGGER leave_slots_no_update BEFORE UPDATE ON leave_slots
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be changed');
END;

CREATE TRIGGER leave_slots_no_delete BEFORE DELETE ON leave_slots
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be deleted');
END;

CREATE TRIGGER leave_slots_insert_needs_event BEFORE INSERT ON leave_slots
WHEN
    NOT EXISTS (
        SELECT 1 FROM open_events
        WHERE
            bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
            AND event_type = 'LeaveRulesSet'
    )
    OR EXISTS (
        SELECT 1 FROM leave_rules
        WHERE bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
    )
    OR EXISTS (SELECT 1 FROM leave_slots WHERE id = NEW.id)
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a new row needs a new event of a fitting type');
END;

-- ==== Triggers on leave_lines ====

CREATE TRIGGER leave_lines_no_update BEFORE UPDATE ON leave_lines
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be changed');
END;

CREATE TRIGGER leave_lines_no_delete BEFORE DELETE ON leave_lines
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be deleted');
END;

CREATE TRIGGER leave_lines_insert_needs_event BEFORE INSERT ON leave_lines
WHEN
    NOT EXISTS (
        SELECT 1 FROM open_events
        WHERE
            bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
            AND event_type = 'LeaveRulesSet'
    )
    OR EXISTS (
        SELECT 1 FROM leave_rules
        WHERE bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
    )
    OR EXISTS (SELECT 1 FROM leave_lines WHERE id = NEW.id)
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a new row needs a new event of a fitting type');
END;

-- ==== Triggers on leave_line_hours ====

CREATE TRIGGER leave_line_hours_no_update BEFORE UPDATE ON leave_line_hours
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be changed');
END;

CREATE TRIGGER leave_line_hours_no_delete BEFORE DELETE ON leave_line_hours
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be deleted');
END;

CREATE TRIGGER leave_line_hours_insert_needs_event BEFORE INSERT ON leave_line_hours
WHEN
    NOT EXISTS (
        SELECT 1 FROM open_events
        WHERE
            bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
            AND event_type = 'LeaveRulesSet'
    )
    OR EXISTS (
        SELECT 1 FROM leave_rules
        WHERE bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
    )
    OR EXISTS (SELECT 1 FROM leave_line_hours WHERE id = NEW.id)
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a new row needs a new event of a fitting type');
END;

-- ==== Triggers on leave_line_holidays ====

CREATE TRIGGER leave_line_holidays_no_update BEFORE UPDATE ON leave_line_holidays
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be changed');
END;

CREATE TRIGGER leave_line_holidays_no_delete BEFORE DELETE ON leave_line_holidays
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be deleted');
END;

CREATE TRIGGER leave_line_holidays_insert_needs_event BEFORE INSERT ON leave_line_holidays
WHEN
    NOT EXISTS (
        SELECT 1 FROM open_events
        WHERE
            bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
            AND event_type = 'LeaveRulesSet'
    )
    OR EXISTS (
        SELECT 1 FROM leave_rules
        WHERE bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
    )
    OR EXISTS (SELECT 1 FROM leave_line_holidays WHERE id = NEW.id)
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a new row needs a new event of a fitting type');
END;

-- ==== Triggers on leave_rounds ====

CREATE TRIGGER leave_rounds_no_update BEFORE UPDATE ON leave_rounds
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be changed');
END;

CREATE TRIGGER leave_rounds_no_delete BEFORE DELETE ON leave_rounds
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be deleted');
END;

CREATE TRIGGER leave_rounds_insert_needs_event BEFORE INSERT ON leave_rounds
WHEN
    NOT EXISTS (
        SELECT 1 FROM open_events
        WHERE
            bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
            AND event_type = 'LeaveRulesSet'
    )
    OR EXISTS (
        SELECT 1 FROM leave_rules
        WHERE bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
    )
    OR EXISTS (SELECT 1 FROM leave_rounds WHERE id = NEW.id)
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a new row needs a new event of a fitting type');
END;

-- ==== Triggers on round_steps ====

CREATE TRIGGER round_steps_no_update BEFORE UPDATE ON round_steps
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be changed');
END;

CREATE TRIGGER round_steps_no_delete BEFORE DELETE ON round_steps
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be deleted');
END;

CREATE TRIGGER round_steps_insert_needs_event BEFORE INSERT ON round_steps
WHEN
    NOT EXISTS (
        SELECT 1 FROM open_events
        WHERE
            bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
            AND event_type = CASE NEW.step
                WHEN 'opened' THEN 'RoundOpened' WHEN 'closed' THEN 'RoundClosed'
            END
    )
    OR EXISTS (
        SELECT 1 FROM round_steps
        WHERE
            bid_year_id = NEW.bid_year_id
            AND area_id = NEW.area_id AND event_number = NEW.event_number
    )
    OR EXISTS (SELECT 1 FROM round_steps WHERE id = NEW.id)
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a new row needs a new event of a fitting type');
END;

CREATE TRIGGER round_steps_in_order BEFORE INSERT ON round_steps
BEGIN
    SELECT RAISE(ABORT, 'BidOrderNotComputed: a round needs the bid order')
    WHERE
        NOT EXISTS (
            SELECT 1 FROM audit_events
            WHERE bid_year_id = NEW.bid_year_id AND event_type = 'BidOrderComputed'
        );

    SELECT RAISE(ABORT, 'InvalidStateTransition: rounds open and close in order')
    WHERE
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
        );
END;

CREATE TRIGGER round_steps_open_needs_balances BEFORE INSERT ON round_steps
WHEN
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
BEGIN
    SELECT RAISE(ABORT, 'OperationNotAllowed: this round needs a balance for every bidder');
END;

CREATE TRIGGER round_steps_close_needs_everyone BEFORE INSERT ON round_steps
WHEN
    NEW.step = 'closed' AND EXISTS (
        SELECT 1 FROM waiting_bidders
        WHERE bid_year_id = NEW.bid_year_id AND area_id = NEW.area_id
    )
BEGIN
    SELECT RAISE(ABORT, 'RoundNotFinished: a bidder is still waiting');
END;

-- ==== Triggers on leave_turns ====

CREATE TRIGGER leave_turns_no_update BEFORE UPDATE ON leave_turns
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be changed');
END;

CREATE TRIGGER leave_turns_no_delete BEFORE DELETE ON leave_turns
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be deleted');
END;

CREATE TRIGGER leave_turns_insert_needs_event BEFORE INSERT ON leave_turns
WHEN
    NOT EXISTS (
        SELECT 1 FROM open_events
        WHERE
            bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
            AND user_id = NEW.user_id
            AND event_type = CASE NEW.outcome
                WHEN 'bid' THEN 'BidPlaced' WHEN 'passed' THEN 'TurnPassed'
                WHEN 'skipped' THEN 'TurnSkipped'
            END
    )
    OR EXISTS (
        SELECT 1 FROM leave_turns
        WHERE bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
    )
    OR EXISTS (SELECT 1 FROM leave_turns WHERE id = NEW.id)
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a new row needs a new event of a fitting type');
END;

-- A turn is taken once, except that one who was skipped may bid late if the round allows. Only a
-- skip may come while a senior is waiting. A round is open while it has one step of its two.
CREATE TRIGGER leave_turns_in_turn BEFORE INSERT ON leave_turns
BEGIN
    SELECT RAISE(ABORT, 'NoOpenRound: that round is not open in their area')
    WHERE
        (
            SELECT count(*) FROM round_steps
            WHERE
                bid_year_id = NEW.bid_year_id AND area_id = NEW.area_id
                AND round_number = NEW.round_number
        ) <> 1;

    SELECT RAISE(ABORT, 'NotYourTurn: they do not bid at that position (not_your_turn)')
    WHERE
        NOT EXISTS (
            SELECT 1 FROM canonical_bid_order AS o
            INNER JOIN canonical_area_membership AS m
                ON o.bid_year_id = m.bid_year_id AND o.user_id = m.user_id
            WHERE
                o.bid_year_id = NEW.bid_year_id AND o.user_id = NEW.user_id
                AND m.area_id = NEW.area_id AND o.bid_order = NEW.bid_order
        );

    SELECT RAISE(ABORT, 'NotYourTurn: they have had their turn (not_your_turn)')
    WHERE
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
        );

    SELECT RAISE(ABORT, 'NotYourTurn: a senior is waiting (not_your_turn)')
    WHERE
        NOT (NEW.outcome IS 'skipped' AND NEW.in_turn IS 0) AND NOT EXISTS (
            SELECT 1 FROM cleared_turns
            WHERE
                bid_year_id = NEW.bid_year_id AND area_id = NEW.area_id
                AND round_number = NEW.round_number AND bid_order = NEW.bid_order - 1
        ) AND EXISTS (
            SELECT 1 FROM waiting_bidders
            WHERE
                bid_year_id = NEW.bid_year_id AND area_id = NEW.area_id
                AND bid_order < NEW.bid_order
        );
END;

-- ==== Triggers on line_changes ====

CREATE TRIGGER line_changes_no_update BEFORE UPDATE ON line_changes
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be changed');
END;

CREATE TRIGGER line_changes_no_delete BEFORE DELETE ON line_changes
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be deleted');
END;

-- A bid's line comes before the seal on its days, which are priced by it.
CREATE TRIGGER line_changes_insert_needs_event BEFORE INSERT ON line_changes
WHEN
    NOT EXISTS (
        SELECT 1 FROM open_events
        WHERE
            bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
            AND user_id = NEW.user_id
            AND event_type = CASE
                WHEN NEW.round_number IS NULL THEN 'UserLineOverridden' ELSE 'BidPlaced'
            END
    )
    OR EXISTS (
        SELECT 1 FROM line_changes
        WHERE bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
    )
    OR EXISTS (
        SELECT 1 FROM leave_awards
        WHERE bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
    )
    OR EXISTS (SELECT 1 FROM line_changes WHERE id = NEW.id)
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a new row needs a new event of a fitting type');
END;

CREATE TRIGGER line_changes_are_true BEFORE INSERT ON line_changes
BEGIN
    SELECT RAISE(ABORT, 'InvalidValue: a line is won in a turn of a round that awards it')
    WHERE
        NEW.round_number IS NOT NULL AND NOT EXISTS (
            SELECT 1 FROM leave_turns AS t
            INNER JOIN round_limits AS q
                ON t.bid_year_id = q.bid_year_id AND t.round_number = q.round_number
            WHERE
                t.bid_year_id = NEW.bid_year_id AND t.event_number = NEW.event_number
                AND t.round_number = NEW.round_number AND q.awards IN ('line', 'both')
        );

    SELECT RAISE(ABORT, 'InvalidValue: the area, pool or seat is not true of this bidder')
    WHERE
        NOT EXISTS (
            SELECT 1 FROM bidder_lines
            WHERE
                bid_year_id = NEW.bid_year_id AND user_id = NEW.user_id
                AND area_id = NEW.area_id AND pool = NEW.pool
                AND NEW.takes_seat
                = (NEW.round_number IS NOT NULL AND NOT (line_code IS NEW.line_code))
        );

    SELECT RAISE(ABORT, 'InvalidValue: their area and pool have no such line')
    WHERE
        coalesce(NEW.line_code, NEW.round_number) IS NOT NULL AND NOT EXISTS (
            SELECT 1 FROM rules_in_force AS r
            INNER JOIN leave_lines AS l
                ON r.bid_year_id = l.bid_year_id AND r.rules_number = l.event_number
            WHERE
                r.bid_year_id = NEW.bid_year_id AND l.code = NEW.line_code
                AND NEW.line_code NOT LIKE '% '
                AND coalesce(l.area_id, NEW.area_id) = NEW.area_id
                AND coalesce(l.pool, NEW.pool) = NEW.pool
        );
END;

-- Seats and slots are counted after the insert, with the new row among them.
CREATE TRIGGER line_changes_within_seats AFTER INSERT ON line_changes
WHEN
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
        )
    )
BEGIN
    SELECT RAISE(ABORT, 'SlotsFull: the line has no seat left (line_full)');
END;

-- ==== Triggers on pool_changes ====

CREATE TRIGGER pool_changes_no_update BEFORE UPDATE ON pool_changes
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be changed');
END;

CREATE TRIGGER pool_changes_no_delete BEFORE DELETE ON pool_changes
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be deleted');
END;

CREATE TRIGGER pool_changes_insert_needs_event BEFORE INSERT ON pool_changes
WHEN
    NOT EXISTS (
        SELECT 1 FROM open_events
        WHERE
            bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
            AND user_id = NEW.user_id
            AND event_type = 'UserPoolOverridden'
    )
    OR EXISTS (
        SELECT 1 FROM pool_changes
        WHERE bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
    )
    OR EXISTS (SELECT 1 FROM pool_changes WHERE id = NEW.id)
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a new row needs a new event of a fitting type');
END;

-- ==== Triggers on balance_changes ====

CREATE TRIGGER balance_changes_no_update BEFORE UPDATE ON balance_changes
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be changed');
END;

CREATE TRIGGER balance_changes_no_delete BEFORE DELETE ON balance_changes
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be deleted');
END;

CREATE TRIGGER balance_changes_insert_needs_event BEFORE INSERT ON balance_changes
WHEN
    NOT EXISTS (
        SELECT 1 FROM open_events
        WHERE
            bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
            AND event_type = 'LeaveBalancesSet' AND coalesce(user_id, NEW.user_id) = NEW.user_id
    )
    OR EXISTS (
        SELECT 1 FROM balance_changes
        WHERE
            bid_year_id = NEW.bid_year_id
            AND user_id = NEW.user_id AND event_number = NEW.event_number
    )
    OR EXISTS (SELECT 1 FROM balance_changes WHERE id = NEW.id)
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a new row needs a new event of a fitting type');
END;

-- ==== Triggers on leave_days ====

CREATE TRIGGER leave_days_no_update BEFORE UPDATE ON leave_days
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be changed');
END;

CREATE TRIGGER leave_days_no_delete BEFORE DELETE ON leave_days
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be deleted');
END;

CREATE TRIGGER leave_days_insert_needs_event BEFORE INSERT ON leave_days
WHEN
    NOT EXISTS (
        SELECT 1 FROM open_events
        WHERE
            bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
            AND user_id = NEW.user_id
            AND event_type IN ('BidPlaced', 'LeaveGranted')
    )
    OR EXISTS (
        SELECT 1 FROM leave_awards
        WHERE bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
    )
    OR EXISTS (SELECT 1 FROM leave_days WHERE id = NEW.id)
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a new row needs a new event of a fitting type');
END;

-- ==== Triggers on leave_awards ====

CREATE TRIGGER leave_awards_no_update BEFORE UPDATE ON leave_awards
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be changed');
END;

CREATE TRIGGER leave_awards_no_delete BEFORE DELETE ON leave_awards
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be deleted');
END;

CREATE TRIGGER leave_awards_insert_needs_event BEFORE INSERT ON leave_awards
WHEN
    NOT EXISTS (
        SELECT 1 FROM open_events
        WHERE
            bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
            AND user_id = NEW.user_id
            AND event_type = CASE
                WHEN NEW.round_number IS NULL THEN 'LeaveGranted' ELSE 'BidPlaced'
            END
    )
    OR EXISTS (
        SELECT 1 FROM leave_awards
        WHERE bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
    )
    OR EXISTS (SELECT 1 FROM leave_awards WHERE id = NEW.id)
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a new row needs a new event of a fitting type');
END;

-- The seal says truly what the award is judged by, so the guards below can rely on that. Each day
-- is a workday of the bidder's line that they do not yet hold, at its true price.
CREATE TRIGGER leave_awards_are_true BEFORE INSERT ON leave_awards
BEGIN
    SELECT RAISE(ABORT, 'InvalidValue: the rules, area, round, pool, crew or line differ')
    WHERE
        NOT EXISTS (
            SELECT 1 FROM bidder_lines
            WHERE
                bid_year_id = NEW.bid_year_id AND user_id = NEW.user_id
                AND rules_number = NEW.rules_number AND area_id = NEW.area_id
                AND pool = NEW.pool AND crew IS NEW.crew
                AND line_number = NEW.line_number
        ) OR NOT (NEW.area_round IS (
            SELECT coalesce(max(round_number), 1) FROM round_steps
            WHERE bid_year_id = NEW.bid_year_id AND area_id = NEW.area_id
        ));

    SELECT RAISE(ABORT, 'InvalidValue: leave is won in a turn of a round that awards it')
    WHERE
        NEW.round_number IS NOT NULL AND NOT EXISTS (
            SELECT 1 FROM leave_turns AS t
            INNER JOIN leave_rounds AS q
                ON t.bid_year_id = q.bid_year_id AND t.round_number = q.round_number
            WHERE
                t.bid_year_id = NEW.bid_year_id AND t.event_number = NEW.event_number
                AND t.round_number = NEW.round_number AND q.event_number = NEW.rules_number
                AND q.awards IN ('leave', 'both')
        );

    SELECT RAISE(ABORT, 'BidOverLimit: the bid has no workday (no_workday)')
    WHERE
        NOT EXISTS (
            SELECT 1 FROM leave_days AS d
            WHERE d.bid_year_id = NEW.bid_year_id AND d.event_number = NEW.event_number
        );

    SELECT RAISE(ABORT, 'InvalidValue: a day is not a workday, or its row is not true')
    WHERE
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
                        AND d.pool = NEW.pool AND d.crew IS NEW.crew
                        AND d.is_holiday = w.is_holiday
                        AND d.hours = w.hours * (NOT w.is_holiday OR q.holidays = 'charged')
                )
        );

    SELECT RAISE(ABORT, 'InvalidValue: they already hold one of the days')
    WHERE
        EXISTS (
            SELECT 1 FROM leave_days AS d
            CROSS JOIN held_leave AS h ON d.day = h.day
            WHERE
                d.bid_year_id = NEW.bid_year_id AND d.event_number = NEW.event_number
                AND h.bid_year_id = NEW.bid_year_id AND h.user_id = NEW.user_id
        );
END;

-- A free holiday has no hours, and is not one of max_days.
CREATE TRIGGER leave_awards_within_limits BEFORE INSERT ON leave_awards
BEGIN
    SELECT RAISE(ABORT, 'BidOverLimit: the bid is past a limit of the round (max_days)')
    WHERE
        (
            SELECT sum(d.hours > 0) FROM leave_days AS d
            WHERE d.bid_year_id = NEW.bid_year_id AND d.event_number = NEW.event_number
        ) > (
            SELECT max_days FROM leave_rounds
            WHERE
                bid_year_id = NEW.bid_year_id AND event_number = NEW.rules_number
                AND round_number = NEW.round_number
        );

    SELECT RAISE(ABORT, 'BidOverLimit: the bid is past a limit of the round (max_hours)')
    WHERE
        (
            SELECT sum(d.hours) FROM leave_days AS d
            WHERE d.bid_year_id = NEW.bid_year_id AND d.event_number = NEW.event_number
        ) > (
            SELECT max_hours FROM leave_rounds
            WHERE
                bid_year_id = NEW.bid_year_id AND event_number = NEW.rules_number
                AND round_number = NEW.round_number
        );

    SELECT RAISE(ABORT, 'BidOverLimit: the bid is past a limit of the round (max_holidays)')
    WHERE
        (
            SELECT sum(d.is_holiday) FROM leave_days AS d
            WHERE d.bid_year_id = NEW.bid_year_id AND d.event_number = NEW.event_number
        ) > (
            SELECT max_holidays FROM leave_rounds
            WHERE
                bid_year_id = NEW.bid_year_id AND event_number = NEW.rules_number
                AND round_number = NEW.round_number
        );

    SELECT RAISE(ABORT, 'BidOverLimit: the bid is past a limit of the round (max_groups)')
    WHERE
        (
            SELECT count(DISTINCT d.group_number) FROM leave_days AS d
            WHERE d.bid_year_id = NEW.bid_year_id AND d.event_number = NEW.event_number
        ) > (
            SELECT max_groups FROM leave_rounds
            WHERE
                bid_year_id = NEW.bid_year_id AND event_number = NEW.rules_number
                AND round_number = NEW.round_number
        );
END;

-- A week spans seven days at most. A run leaves out no workday, except those already held.
CREATE TRIGGER leave_awards_in_true_groups BEFORE INSERT ON leave_awards
BEGIN
    SELECT RAISE(ABORT, 'BidOverLimit: a week spans more than seven days (max_groups)')
    WHERE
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
            HAVING julianday(max(d.day)) - julianday(min(d.day)) > 6
        );

    SELECT RAISE(ABORT, 'BidOverLimit: a run is too long or too short (min_run)')
    WHERE
        EXISTS (
            SELECT 1 FROM leave_rounds AS q
            CROSS JOIN leave_days AS d ON q.bid_year_id = d.bid_year_id
            WHERE
                q.bid_year_id = NEW.bid_year_id AND q.event_number = NEW.rules_number
                AND q.round_number = NEW.round_number AND q.group_kind = 'run'
                AND d.event_number = NEW.event_number
            GROUP BY d.group_number
            HAVING count(*) < min(q.min_run) OR count(*) > min(q.max_run)
        );

    SELECT RAISE(ABORT, 'BidOverLimit: a run has a gap (max_groups)')
    WHERE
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
                HAVING julianday(max(d.day)) - julianday(min(d.day)) >= count(*)
            ) AS run
            WHERE run.taken <> (
                SELECT count(*) FROM line_workdays AS w
                WHERE
                    w.bid_year_id = NEW.bid_year_id AND w.rules_number = NEW.rules_number
                    AND w.line_number = NEW.line_number
                    AND w.day BETWEEN run.first_day AND run.last_day
            ) - (
                SELECT count(*) FROM held_leave AS h
                CROSS JOIN line_workdays AS w ON h.day = w.day
                WHERE
                    h.bid_year_id = NEW.bid_year_id AND h.user_id = NEW.user_id
                    AND h.day BETWEEN run.first_day AND run.last_day
                    AND w.bid_year_id = NEW.bid_year_id AND w.rules_number = NEW.rules_number
                    AND w.line_number = NEW.line_number
            )
        );
END;

-- The balance is rounded up to a whole number of steps. Hours are in quarters, so a step of 0.25
-- rounds nothing. A bid that costs no hours is always within it.
-- Not every SQLite has ceil(), so round(x + 0.49999) stands in for it.
CREATE TRIGGER leave_awards_within_balance BEFORE INSERT ON leave_awards
WHEN
    (
        SELECT nullif(sum(d.hours), 0) FROM leave_days AS d
        WHERE d.bid_year_id = NEW.bid_year_id AND d.event_number = NEW.event_number
    ) > (
        SELECT
            coalesce(r.round_balance_up_to, 0.25) * round(
                (coalesce(b.accrued, 0) + b.carried * (q.balance = 'accrued and carried'))
                / coalesce(r.round_balance_up_to, 0.25) + 0.49999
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
BEGIN
    SELECT RAISE(ABORT, 'BidOverLimit: the bid is past their balance (balance)');
END;

-- Each first count is quick, as it takes in cancelled and unsealed days too. The exact one is
-- needed only if that is over.
CREATE TRIGGER leave_awards_within_slots AFTER INSERT ON leave_awards
BEGIN
    SELECT RAISE(ABORT, 'SlotsFull: a day has no slot left (slots_full)')
    WHERE
        NEW.over_capacity <> 1 AND EXISTS (
            SELECT 1 FROM leave_days AS d
            CROSS JOIN round_slots AS s ON d.day = s.day
            WHERE
                d.bid_year_id = NEW.bid_year_id AND d.event_number = NEW.event_number
                AND s.bid_year_id = NEW.bid_year_id AND s.rules_number = NEW.rules_number
                AND s.round_number = NEW.area_round AND s.area_id = NEW.area_id
                AND s.pool = NEW.pool
                AND s.slots < (
                    SELECT count(*) FROM leave_days AS x
                    WHERE x.area_id = NEW.area_id AND x.pool = NEW.pool AND x.day = d.day
                )
                AND s.slots < (
                    SELECT count(*) FROM held_leave AS h
                    WHERE h.area_id = NEW.area_id AND h.pool = NEW.pool AND h.day = d.day
                )
        );

    SELECT RAISE(ABORT, 'SlotsFull: a day has no slot left for their crew (crew_full)')
    WHERE
        NEW.over_capacity <> 1 AND EXISTS (
            SELECT 1 FROM leave_days AS d
            CROSS JOIN round_slots AS s ON d.day = s.day
            WHERE
                d.bid_year_id = NEW.bid_year_id AND d.event_number = NEW.event_number
                AND s.bid_year_id = NEW.bid_year_id AND s.rules_number = NEW.rules_number
                AND s.round_number = NEW.area_round AND s.area_id = NEW.area_id
                AND s.pool = NEW.pool
                AND s.per_crew IS NOT NULL AND s.per_crew < (
                    SELECT count(*) FROM leave_days AS x
                    WHERE
                        x.area_id = NEW.area_id AND x.pool = NEW.pool AND x.day = d.day
                        AND x.crew = NEW.crew
                )
                AND s.per_crew < (
                    SELECT count(*) FROM held_leave AS h
                    WHERE
                        h.area_id = NEW.area_id AND h.pool = NEW.pool AND h.day = d.day
                        AND h.crew = NEW.crew
                )
        );
END;

-- ==== Triggers on leave_cancellations ====

CREATE TRIGGER leave_cancellations_no_update BEFORE UPDATE ON leave_cancellations
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be changed');
END;

CREATE TRIGGER leave_cancellations_no_delete BEFORE DELETE ON leave_cancellations
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be deleted');
END;

CREATE TRIGGER leave_cancellations_insert_needs_event BEFORE INSERT ON leave_cancellations
WHEN
    NOT EXISTS (
        SELECT 1 FROM open_events
        WHERE
            bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
            AND user_id = NEW.user_id
            AND event_type = 'LeaveCancelled'
    )
    OR EXISTS (SELECT 1 FROM leave_cancellations WHERE id = NEW.id)
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a new row needs a new event of a fitting type');
END;

CREATE TRIGGER leave_cancellations_of_held_days BEFORE INSERT ON leave_cancellations
WHEN
    NOT EXISTS (
        SELECT 1 FROM held_leave
        WHERE
            bid_year_id = NEW.bid_year_id AND user_id = NEW.user_id AND day = NEW.day
            AND event_number = NEW.award_number
    )
BEGIN
    SELECT RAISE(ABORT, 'InvalidValue: they do not hold that day');
END;

-- ==== Triggers on wishes ====

CREATE TRIGGER wishes_no_update BEFORE UPDATE ON wishes
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be changed');
END;

CREATE TRIGGER wishes_no_delete BEFORE DELETE ON wishes
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be deleted');
END;

CREATE TRIGGER wishes_insert_needs_event BEFORE INSERT ON wishes
WHEN
    NOT EXISTS (
        SELECT 1 FROM open_events
        WHERE
            bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
            AND event_type = 'WishesFiled' AND coalesce(user_id, NEW.user_id) = NEW.user_id
    )
    OR EXISTS (
        SELECT 1 FROM wish_lists
        WHERE
            bid_year_id = NEW.bid_year_id
            AND user_id = NEW.user_id AND round_number = NEW.round_number
            AND event_number = NEW.event_number
    )
    OR EXISTS (SELECT 1 FROM wishes WHERE id = NEW.id)
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a new row needs a new event of a fitting type');
END;

-- ==== Triggers on wish_lists ====

CREATE TRIGGER wish_lists_no_update BEFORE UPDATE ON wish_lists
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be changed');
END;

CREATE TRIGGER wish_lists_no_delete BEFORE DELETE ON wish_lists
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be deleted');
END;

CREATE TRIGGER wish_lists_insert_needs_event BEFORE INSERT ON wish_lists
WHEN
    NOT EXISTS (
        SELECT 1 FROM open_events
        WHERE
            bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
            AND event_type
            = CASE NEW.is_spent WHEN 0 THEN 'WishesFiled' WHEN 1 THEN 'WishesSpent' END
            AND coalesce(user_id, NEW.user_id) = NEW.user_id
    )
    OR EXISTS (
        SELECT 1 FROM wish_lists
        WHERE
            bid_year_id = NEW.bid_year_id
            AND user_id = NEW.user_id AND round_number = NEW.round_number
            AND event_number = NEW.event_number
    )
    OR EXISTS (SELECT 1 FROM wish_lists WHERE id = NEW.id)
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a new row needs a new event of a fitting type');
END;

CREATE TRIGGER wish_lists_before_turn BEFORE INSERT ON wish_lists
WHEN
    EXISTS (
        SELECT 1 FROM leave_turns
        WHERE
            bid_year_id = NEW.bid_year_id AND user_id = NEW.user_id
            AND round_number = NEW.round_number
    )
BEGIN
    SELECT RAISE(ABORT, 'OperationNotAllowed: their turn in that round is over');
END;
