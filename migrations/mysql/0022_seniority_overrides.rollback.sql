CREATE OR REPLACE VIEW seniority AS
SELECT
    bid_year_id, id AS user_id,
    concat(
        coalesce(cumulative_bu_date, 'x'), coalesce(bu_date, 'x'),
        coalesce(eod_date, 'x'), coalesce(scd_date, 'x'),
        coalesce(lpad(lottery, 10, '0'), 'x')
    ) AS seniority_key
FROM users;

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
    AND o.id IS NOT NULL AND w.id IS NOT NULL AS is_complete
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

CREATE OR REPLACE VIEW effective_users AS
SELECT
    u.bid_year_id, u.id AS user_id, u.initials, u.name, u.area_id, u.crew, u.user_type,
    u.cumulative_bu_date, u.bu_date, u.eod_date, u.scd_date, u.lottery, u.excluded_from_bidding,
    y.lifecycle_state NOT IN ('Draft', 'BootstrapComplete') AS is_locked
FROM users AS u
INNER JOIN bid_years AS y ON u.bid_year_id = y.id;

DROP TRIGGER IF EXISTS canonical_bid_order_update_needs_event;

CREATE TRIGGER IF NOT EXISTS canonical_bid_order_update_needs_event
BEFORE UPDATE ON canonical_bid_order
FOR EACH ROW BEGIN
    IF NEW.last_event_id <=> OLD.last_event_id OR NOT EXISTS (
        SELECT 1 FROM open_changes
        WHERE
            bid_year_id = OLD.bid_year_id AND audit_event_id = NEW.last_event_id
            AND event_type IN (
                'BidOrderComputed', 'UserBidOrderOverridden',
                'UserAreaAssignmentOverridden', 'UserEligibilityOverridden'
            )
        LOCK IN SHARE MODE
    ) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: a change needs a new event of a fitting type';
    END IF;
END;

DROP TABLE IF EXISTS seniority_overrides;

DROP TRIGGER IF EXISTS audit_event_types_no_delete;

-- A type that is on the record stays.
DELETE FROM audit_event_types
WHERE code = 'UserSeniorityOverridden' AND code NOT IN (SELECT e.event_type FROM audit_events AS e);

CREATE TRIGGER IF NOT EXISTS audit_event_types_no_delete BEFORE DELETE ON audit_event_types
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: only a migration changes the event types';
