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

DROP TRIGGER audit_event_types_no_insert;

INSERT OR IGNORE INTO audit_event_types (code, operation) VALUES
('UserSeniorityOverridden', 'override');

CREATE TRIGGER audit_event_types_no_insert BEFORE INSERT ON audit_event_types
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: only a migration changes the event types');
END;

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

DROP TRIGGER canonical_bid_order_update_needs_event;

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

DROP VIEW effective_users;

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

DROP VIEW effective_roster;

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

DROP VIEW seniority;

-- Seniority as one sortable text, most senior first. Every part has a fixed width, and a missing
-- part is an 'x', which sorts after any digit. Users with equal keys are tied.
CREATE VIEW seniority AS
SELECT
    bid_year_id, user_id,
    coalesce(cumulative_bu_date, 'x') || coalesce(bu_date, 'x')
    || coalesce(eod_date, 'x') || coalesce(scd_date, 'x')
    || coalesce(substr(10000000000 + lottery, 2), 'x') AS seniority_key
FROM effective_users;
