-- name: list_round_steps(bid_year_id)
-- record: RoundStep
-- private
-- Every opening and closing. Like the rest of this file, it is for verify to compare.
SELECT bid_year_id, event_number, area_id, round_number, step
FROM round_steps
WHERE bid_year_id = :bid_year_id;

-- name: list_all_turns(bid_year_id)
-- record: StoredTurn
-- private
-- Every bid, pass and skip.
SELECT user_id, round_number, area_id, bid_order, outcome, ended_at, reason
FROM leave_turns
WHERE bid_year_id = :bid_year_id;

-- name: list_all_awards(bid_year_id)
-- record: StoredAward
-- private
-- The seal of every bid and grant of days.
SELECT user_id, area_id, pool, crew, round_number, over_capacity, reason
FROM leave_awards
WHERE bid_year_id = :bid_year_id;

-- name: list_all_cancellations(bid_year_id)
-- record: StoredCancellation
-- private
-- Every day that was given back.
SELECT user_id, day, reason
FROM leave_cancellations
WHERE bid_year_id = :bid_year_id;

-- name: list_line_changes(bid_year_id)
-- record: LineChange
-- private
-- Every line that was won or given.
SELECT user_id, area_id, pool, line_code, round_number, takes_seat, reason
FROM line_changes
WHERE bid_year_id = :bid_year_id;

-- name: list_pool_changes(bid_year_id)
-- record: PoolChange
-- private
-- Every pool that was given.
SELECT user_id, pool, reason
FROM pool_changes
WHERE bid_year_id = :bid_year_id;
