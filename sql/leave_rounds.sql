-- name: insert_round_steps(bid_year_id, event_number, area_id, round_number, step)*!
-- record: RoundStep
-- Open or close a round, in some areas.
INSERT INTO round_steps (bid_year_id, event_number, area_id, round_number, step)
VALUES (:bid_year_id, :event_number, :area_id, :round_number, :step);

-- name: list_area_rounds(bid_year_id)
-- record: LatestRound
-- types: step 'opened'|'closed'?, has_bidders bool
-- private
-- Each area's latest round, by the area's code.
SELECT
    q.area_id, q.area, q.round_number, q.step,
    (EXISTS (
        SELECT 1 FROM canonical_area_membership AS m
        INNER JOIN canonical_eligibility AS e
            ON m.bid_year_id = e.bid_year_id AND m.user_id = e.user_id
        WHERE m.bid_year_id = q.bid_year_id AND m.area_id = q.area_id AND e.can_bid
    )) AS has_bidders
FROM area_rounds AS q
WHERE q.bid_year_id = :bid_year_id
ORDER BY q.area;

-- name: get_round(bid_year_id, area_id)^
-- record: CurrentRound
-- types: step 'opened'|'closed'?, stepped_at datetime?, balance_step float
-- private
-- An area's latest round, with its limits and the leave year.
SELECT
    a.bid_year_id, a.area_id, a.area, a.rules_number, a.round_number, a.step,
    e.occurred_at AS stepped_at, r.first_day, r.last_day, r.balance_step,
    q.name, q.awards, q.max_days, q.max_hours, q.max_holidays, q.max_groups, q.group_kind,
    q.min_run, q.max_run, q.balance, q.holidays, q.late_bids
FROM area_rounds AS a
INNER JOIN rules_in_force AS r ON a.bid_year_id = r.bid_year_id
INNER JOIN leave_rounds AS q
    ON
        a.bid_year_id = q.bid_year_id AND a.rules_number = q.event_number
        AND a.round_number = q.round_number
LEFT JOIN audit_events AS e ON a.bid_year_id = e.bid_year_id AND a.step_number = e.sequence_number
WHERE a.bid_year_id = :bid_year_id AND a.area_id = :area_id;

-- name: insert_turn(bid_year_id, event_number, user_id, round_number, area_id, bid_order, in_turn, outcome, ended_at, reason)!
-- End a bidder's wait. The guard checks that it is their turn.
INSERT INTO leave_turns (
    bid_year_id, event_number, user_id, round_number, area_id, bid_order, in_turn, outcome,
    ended_at, reason
) VALUES (
    :bid_year_id, :event_number, :user_id, :round_number, :area_id, :bid_order, :in_turn, :outcome,
    :ended_at, :reason
);

-- name: get_standing(bid_year_id, user_id, area_id, round_number, bid_order)^
-- record: Standing
-- types: is_next bool, has_wishes bool, window_end window?, bid_order int
-- private
-- Whether a bidder follows a cleared turn, whether they have filed wishes, and their window's end.
SELECT
    (EXISTS (
        SELECT 1 FROM cleared_turns AS t
        WHERE
            t.bid_year_id = :bid_year_id AND t.area_id = :area_id
            AND t.round_number = :round_number AND t.bid_order = :bid_order - 1
    )) AS is_next,
    (EXISTS (
        SELECT 1 FROM wish_lists AS l
        WHERE
            l.bid_year_id = :bid_year_id AND l.user_id = :user_id AND l.round_number = :round_number
    )) AS has_wishes,
    w.window_end_date AS window_end
FROM canonical_bid_windows AS w
WHERE w.bid_year_id = :bid_year_id AND w.user_id = :user_id;

-- name: list_waiting(bid_year_id, area_id, last_position)
-- record: Waiter
-- types: bid_order int, last_position int, window_end window?
-- private
-- Who is waiting in an area's open round, down to a position.
SELECT q.user_id, u.initials, q.bid_order, w.window_end_date AS window_end
FROM waiting_bidders AS q
INNER JOIN users AS u ON q.user_id = u.id
INNER JOIN canonical_bid_windows AS w ON q.bid_year_id = w.bid_year_id AND q.user_id = w.user_id
WHERE q.bid_year_id = :bid_year_id AND q.area_id = :area_id AND q.bid_order <= :last_position
ORDER BY q.bid_order;

-- name: list_area_turns(bid_year_id, area_id, round_number)
-- record: AreaTurn
-- types: outcome 'bid'|'passed'|'skipped'?, ended_at datetime?, bid_order int
-- private
-- An area's bidders in order, with what they did in a round. A late bid follows its skip.
SELECT m.user_id, u.initials, o.bid_order, t.outcome, t.ended_at
FROM canonical_area_membership AS m
INNER JOIN canonical_bid_order AS o ON m.bid_year_id = o.bid_year_id AND m.user_id = o.user_id
INNER JOIN users AS u ON m.user_id = u.id
LEFT JOIN leave_turns AS t
    ON m.bid_year_id = t.bid_year_id AND m.user_id = t.user_id AND t.round_number = :round_number
WHERE m.bid_year_id = :bid_year_id AND m.area_id = :area_id AND o.bid_order IS NOT NULL
ORDER BY o.bid_order, t.event_number;

-- name: list_user_turns(bid_year_id, user_id, round_number)
-- record: TurnRow
-- types: outcome 'bid'|'passed'|'skipped'
-- private
-- What one user did in a round, wherever they are now, oldest first.
SELECT user_id, round_number, outcome, ended_at
FROM leave_turns
WHERE bid_year_id = :bid_year_id AND user_id = :user_id AND round_number = :round_number
ORDER BY event_number;

-- name: find_last_reorder(bid_year_id, area_id)$
-- types: reordered_at datetime?
-- private
-- When someone last joined an area, or changed position in it.
SELECT
    max(CASE
        WHEN moved.occurred_at > e.occurred_at THEN moved.occurred_at ELSE e.occurred_at
    END) AS reordered_at
FROM canonical_area_membership AS m
INNER JOIN canonical_bid_order AS o ON m.bid_year_id = o.bid_year_id AND m.user_id = o.user_id
INNER JOIN audit_events AS e ON coalesce(o.last_event_id, o.audit_event_id) = e.id
LEFT JOIN audit_events AS moved ON m.last_event_id = moved.id
WHERE m.bid_year_id = :bid_year_id AND m.area_id = :area_id;
