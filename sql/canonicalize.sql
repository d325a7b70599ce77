-- name: list_snapshot_users(bid_year_id)
-- record: SnapshotUser
-- What the lock copies for each user.
SELECT id, initials, name, area_id, crew, excluded_from_bidding
FROM users
WHERE bid_year_id = :bid_year_id
ORDER BY id;

-- name: list_users_to_lock(bid_year_id)
-- private
-- record: UserToLock
-- types: cumulative_bu_date str?, bu_date str?, eod_date str?, scd_date str?
-- All that the lock freezes of each user, with the dates left as text. The caller builds the JSON,
-- because MariaDB cuts JSON_ARRAYAGG off at 1 MiB without a word.
SELECT
    id, initials, name, area_id, crew, excluded_from_bidding, user_type,
    cumulative_bu_date, bu_date, eod_date, scd_date, lottery
FROM users
WHERE bid_year_id = :bid_year_id
ORDER BY id;

-- name: copy_area_membership(bid_year_id, audit_event_id)!
-- Lock in who is in which area, one row per user of the year.
INSERT INTO canonical_area_membership (bid_year_id, audit_event_id, user_id, area_id)
SELECT u.bid_year_id, :audit_event_id, u.id, u.area_id
FROM users AS u
WHERE u.bid_year_id = :bid_year_id
ORDER BY u.id;

-- name: copy_eligibility(bid_year_id, audit_event_id)!
-- Lock in who may bid.
INSERT INTO canonical_eligibility (bid_year_id, audit_event_id, user_id, can_bid)
SELECT u.bid_year_id, :audit_event_id, u.id, NOT u.excluded_from_bidding
FROM users AS u
WHERE u.bid_year_id = :bid_year_id
ORDER BY u.id;

-- name: copy_crew(bid_year_id, audit_event_id)!
-- Lock in who is on which crew.
INSERT INTO canonical_crew (bid_year_id, audit_event_id, user_id, crew)
SELECT u.bid_year_id, :audit_event_id, u.id, u.crew
FROM users AS u
WHERE u.bid_year_id = :bid_year_id
ORDER BY u.id;

-- name: copy_bid_order(bid_year_id, audit_event_id)!
-- Give each user an empty position, for the order to fill.
INSERT INTO canonical_bid_order (bid_year_id, audit_event_id, user_id)
SELECT u.bid_year_id, :audit_event_id, u.id
FROM users AS u
WHERE u.bid_year_id = :bid_year_id
ORDER BY u.id;

-- name: copy_bid_windows(bid_year_id, audit_event_id)!
-- Give each user an empty window, for the schedule to fill.
INSERT INTO canonical_bid_windows (bid_year_id, audit_event_id, user_id)
SELECT u.bid_year_id, :audit_event_id, u.id
FROM users AS u
WHERE u.bid_year_id = :bid_year_id
ORDER BY u.id;

-- name: count_canonical_rows(bid_year_id)$
-- types: row_count int
-- How many rows a year has in the five canonical tables together.
SELECT coalesce(sum(row_count), 0) AS row_count
FROM canonical_row_counts
WHERE bid_year_id = :bid_year_id;

-- name: find_snapshot_event(bid_year_id)^
-- record: AuditEvent
-- The canonicalization event that counts: the one that the year's rows link to.
SELECT
    id, uuid, bid_year_id, sequence_number, event_type, actor, occurred_at, user_id,
    idempotency_key, payload
FROM audit_events
WHERE id = (
    SELECT min(m.audit_event_id) FROM canonical_area_membership AS m
    WHERE m.bid_year_id = :bid_year_id
);
