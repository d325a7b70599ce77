-- name: insert_wishes(bid_year_id, event_number, user_id, round_number, wish_rank, line_code, first_day, last_day)*!
-- record: NewWish
-- Name bidders' wishes.
INSERT INTO wishes (
    bid_year_id, event_number, user_id, round_number, wish_rank, line_code, first_day, last_day
) VALUES (
    :bid_year_id, :event_number, :user_id, :round_number, :wish_rank, :line_code, :first_day,
    :last_day
);

-- name: seal_wish_lists(bid_year_id, event_number, user_id, round_number, is_spent)*!
-- record: WishSeal
-- Make those wishes count in place of any earlier; or say that none could be granted.
INSERT INTO wish_lists (bid_year_id, event_number, user_id, round_number, is_spent)
VALUES (:bid_year_id, :event_number, :user_id, :round_number, :is_spent);

-- name: list_wishes(bid_year_id)
-- record: FiledWish
-- types: is_spent bool
-- private
-- Everyone's latest wishes for each round.
SELECT
    w.user_id, u.initials, w.round_number, w.wish_rank, w.line_code, w.first_day, w.last_day,
    w.is_spent, e.occurred_at AS filed_at
FROM filed_wishes AS w
INNER JOIN users AS u ON w.user_id = u.id
INNER JOIN audit_events AS e ON w.bid_year_id = e.bid_year_id AND w.event_number = e.sequence_number
WHERE w.bid_year_id = :bid_year_id;

-- name: list_wishers(bid_year_id)
-- private
-- Everyone who has ever filed wishes in a year, by id.
SELECT DISTINCT user_id FROM wish_lists WHERE bid_year_id = :bid_year_id ORDER BY user_id;

-- name: list_wishes_between(bid_year_id, first_user_id, last_user_id)
-- record: FiledWish
-- types: first_user_id int, last_user_id int
-- private
-- The latest wishes of a range of users, so that a large year can be read in parts.
-- Without `+ 0`, SQLite would read the whole range again for each user.
SELECT
    w.user_id, u.initials, w.round_number, w.wish_rank, w.line_code, w.first_day, w.last_day,
    w.is_spent, e.occurred_at AS filed_at
FROM users AS u
CROSS JOIN filed_wishes AS w ON u.id + 0 = w.user_id
INNER JOIN audit_events AS e ON w.bid_year_id = e.bid_year_id AND w.event_number = e.sequence_number
WHERE w.bid_year_id = :bid_year_id AND u.id BETWEEN :first_user_id AND :last_user_id;

-- name: list_user_wishes(bid_year_id, user_id)
-- record: FiledWish
-- private
-- One user's latest wishes for each round.
SELECT
    w.user_id, u.initials, w.round_number, w.wish_rank, w.line_code, w.first_day, w.last_day,
    w.is_spent, e.occurred_at AS filed_at
FROM filed_wishes AS w
INNER JOIN users AS u ON w.user_id = u.id
INNER JOIN audit_events AS e ON w.bid_year_id = e.bid_year_id AND w.event_number = e.sequence_number
WHERE w.bid_year_id = :bid_year_id AND w.user_id = :user_id;

-- name: list_waiting_wishes(bid_year_id, area_id, last_position)
-- record: FiledWish
-- types: last_position int
-- private
-- The unspent wishes of those who are waiting in an area's open round, down to a position.
SELECT
    w.user_id, u.initials, w.round_number, w.wish_rank, w.line_code, w.first_day, w.last_day,
    w.is_spent, e.occurred_at AS filed_at
FROM waiting_bidders AS q
CROSS JOIN filed_wishes AS w
    ON q.bid_year_id = w.bid_year_id AND q.user_id = w.user_id AND q.round_number = w.round_number
INNER JOIN users AS u ON w.user_id = u.id
INNER JOIN audit_events AS e ON w.bid_year_id = e.bid_year_id AND w.event_number = e.sequence_number
WHERE
    q.bid_year_id = :bid_year_id AND q.area_id = :area_id AND q.bid_order <= :last_position
    AND NOT w.is_spent;

-- name: find_last_change(bid_year_id)$
-- types: changed_at datetime?
-- private
-- When something last happened that could make a wish possible.
SELECT max(occurred_at) AS changed_at
FROM audit_events
WHERE
    bid_year_id = :bid_year_id AND event_type IN (
        'LeaveCancelled', 'LeaveRulesSet', 'LeaveBalancesSet', 'UserLineOverridden',
        'UserPoolOverridden', 'UserCrewOverridden', 'UserSeniorityOverridden', 'LeaveGranted',
        'UserBidOrderOverridden', 'UserEligibilityOverridden', 'UserAreaAssignmentOverridden'
    );

-- name: find_last_set_aside(bid_year_id, area_id, round_number)$
-- types: set_aside_at datetime?
-- private
-- When a turn last set a bidder's wishes aside, and so left to others what those would have taken.
SELECT max(e.occurred_at) AS set_aside_at
FROM leave_turns AS t
INNER JOIN audit_events AS e ON t.bid_year_id = e.bid_year_id AND t.event_number = e.sequence_number
WHERE
    t.bid_year_id = :bid_year_id AND t.area_id = :area_id AND t.round_number = :round_number
    AND json_extract(e.payload, '$.wishes') IS NULL AND EXISTS (
        SELECT 1 FROM filed_wishes AS w
        WHERE
            w.bid_year_id = t.bid_year_id AND w.user_id = t.user_id
            AND w.round_number = t.round_number AND NOT w.is_spent
    );

-- name: list_wish_outcomes(bid_year_id, area_id, first_day, last_day)
-- record: WishOutcome
-- types: bid_order int, first_day date, last_day date
-- private
-- The events that may tell the fate of a wish for these days, by an area's bidders.
-- Spent wishes may since have been replaced, so each of their events is given.
SELECT m.user_id, u.initials, o.bid_order, e.payload
FROM audit_events AS e
INNER JOIN canonical_area_membership AS m ON e.bid_year_id = m.bid_year_id AND e.user_id = m.user_id
INNER JOIN canonical_bid_order AS o ON m.bid_year_id = o.bid_year_id AND m.user_id = o.user_id
INNER JOIN users AS u ON m.user_id = u.id
WHERE
    e.bid_year_id = :bid_year_id AND e.event_type IN ('BidPlaced', 'WishesSpent')
    AND m.area_id = :area_id AND o.bid_order IS NOT NULL
    AND (e.event_type = 'WishesSpent' OR EXISTS (
        SELECT 1 FROM filed_wishes AS w
        WHERE
            w.bid_year_id = m.bid_year_id AND w.user_id = m.user_id
            AND w.first_day <= :last_day AND w.last_day >= :first_day
    ));
