-- A year can be void, and then holds neither its number nor the place of the active year.
-- SQLite cannot drop a table's unique key, so bid_years is made anew: run this in one transaction,
-- with foreign keys off. Its triggers go with the old table, and are made again in their order.
-- Only bid_years_one_active and the two bid_years_keys guards differ from what they were.

-- First, refuse if the old table has anything that the new one would not.
CREATE TEMP TABLE additions_to_bid_years (name TEXT);

CREATE TEMP TRIGGER refuse_additions BEFORE INSERT ON additions_to_bid_years
BEGIN
    SELECT RAISE(ABORT, 'OperationNotAllowed: bid_years must be rebuilt, and that would lose a
trigger, index or column that was added to it, or break a foreign key to its number. Save and drop
the addition, migrate, and put it back');
END;

INSERT INTO additions_to_bid_years (name)
SELECT name FROM sqlite_master
WHERE
    lower(tbl_name) = 'bid_years' AND sql IS NOT NULL AND name NOT IN (
        'bid_years', 'bid_years_year_unique', 'bid_years_active_unique',
        'bid_years_canonical_address_unique', 'bid_years_touch', 'bid_years_no_delete',
        'bid_years_add_system_area', 'bid_years_edit_needs_permission',
        'bid_years_mark_needs_permission', 'bid_years_unmark_needs_permission',
        'bid_years_start_as_draft', 'bid_years_step_in_order', 'bid_years_step_needs_event',
        'bid_years_step_needs_flag', 'bid_years_lock_needs_whole_roster', 'bid_years_one_active',
        'bid_years_keys_on_insert', 'bid_years_keys_on_update', 'bid_years_authority_on_insert',
        'bid_years_authority_on_update', 'bid_years_authority_follows_lock',
        'bid_years_leave_aliases'
    )
UNION ALL
SELECT name FROM pragma_table_xinfo('bid_years')
WHERE
    name NOT IN (
        'id', 'year', 'label', 'start_date', 'pay_periods', 'bootstrap_complete', 'lifecycle_state',
        'revision', 'created_at', 'updated_at', 'canonical_address_format_version', 'authority',
        'canonical_address'
    )
UNION ALL
SELECT t.name FROM sqlite_master AS t, pragma_foreign_key_list(t.name) AS k
WHERE t.type = 'table' AND lower(k."table") = 'bid_years' AND lower(k."to") <> 'id';

DROP TABLE additions_to_bid_years;

CREATE TEMP TABLE bid_years_before AS
SELECT
    id, year, label, start_date, pay_periods, bootstrap_complete, lifecycle_state, revision,
    created_at, updated_at, canonical_address_format_version, authority
FROM bid_years;

-- Dropping the table would drop its counter too, and an id is never given out twice.
UPDATE sqlite_sequence SET name = 'bid_years_before'
WHERE name = 'bid_years';

DROP TABLE bid_years;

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

UPDATE sqlite_sequence SET name = 'bid_years'
WHERE name = 'bid_years_before';

INSERT INTO bid_years (
    id, year, label, start_date, pay_periods, bootstrap_complete, lifecycle_state, revision,
    created_at, updated_at, canonical_address_format_version, authority
)
SELECT
    id, year, label, start_date, pay_periods, bootstrap_complete, lifecycle_state, revision,
    created_at, updated_at, canonical_address_format_version, authority
FROM bid_years_before;

DROP TABLE bid_years_before;

CREATE UNIQUE INDEX bid_years_year_unique ON bid_years (live_year);

CREATE INDEX idx_bid_years_year ON bid_years (year);

-- At most one year is active.
CREATE UNIQUE INDEX bid_years_active_unique ON bid_years (lifecycle_state)
WHERE lifecycle_state = 'BiddingActive' AND voided_at IS NULL;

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
