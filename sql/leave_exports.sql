-- name: list_area_awarded_days(bid_year_id, area_id)
-- record: AwardedDay
-- private
-- Every day that was ever awarded in an area, with the events that gave it and took it back.
SELECT d.user_id, d.area_id, d.day, d.event_number, x.event_number AS cancel_number
FROM leave_days AS d
INNER JOIN leave_awards AS a ON d.bid_year_id = a.bid_year_id AND d.event_number = a.event_number
LEFT JOIN leave_cancellations AS x
    ON d.bid_year_id = x.bid_year_id AND d.event_number = x.award_number AND d.day = x.day
WHERE d.bid_year_id = :bid_year_id AND d.area_id = :area_id;

-- name: list_user_awarded_days(bid_year_id, user_id)
-- record: AwardedDay
-- private
-- The same for one user.
SELECT d.user_id, d.area_id, d.day, d.event_number, x.event_number AS cancel_number
FROM leave_days AS d
INNER JOIN leave_awards AS a ON d.bid_year_id = a.bid_year_id AND d.event_number = a.event_number
LEFT JOIN leave_cancellations AS x
    ON d.bid_year_id = x.bid_year_id AND d.event_number = x.award_number AND d.day = x.day
WHERE d.bid_year_id = :bid_year_id AND d.user_id = :user_id;

-- name: list_line_events(bid_year_id)
-- record: LineEvent
-- types: user_id int, event_number int
-- private
-- The events that may have put a user on another line.
SELECT c.user_id, c.event_number
FROM line_changes AS c
WHERE c.bid_year_id = :bid_year_id
UNION ALL
SELECT e.user_id, e.sequence_number AS event_number
FROM audit_events AS e
WHERE
    e.bid_year_id = :bid_year_id
    AND e.event_type IN (
        'UserAreaAssignmentOverridden', 'UserCrewOverridden', 'UserPoolOverridden'
    );

-- name: list_turn_events(bid_year_id, user_id)
-- record: EventRow
-- types: :user_id int
-- private
-- What happened in one user's turns. The caller sorts it, as MySQL sorts no large payload.
SELECT sequence_number, event_type, payload
FROM audit_events
WHERE
    bid_year_id = :bid_year_id AND user_id = :user_id
    AND event_type IN ('BidPlaced', 'TurnPassed', 'TurnSkipped', 'WishesSpent');

-- name: list_rules_events(bid_year_id)
-- record: EventRow
-- private
-- Each setting of a year's rules. The caller sorts these too.
SELECT sequence_number, event_type, payload
FROM audit_events
WHERE bid_year_id = :bid_year_id AND event_type = 'LeaveRulesSet';
