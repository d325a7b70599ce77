-- name: list_round_steps(bid_year_id)
-- record: RoundStep
-- private
-- Every opening and closing. Like the rest of this file, it is for verify to compare.
SELECT bid_year_id, event_number, area_id, round_number, step
FROM round_steps
WHERE bid_year_id = :bid_year_id;

-- name: list_all_turns(bid_year_id)
-- record: TurnRow
-- private
-- Every bid, pass and skip.
SELECT user_id, round_number, outcome, ended_at
FROM leave_turns
WHERE bid_year_id = :bid_year_id;

-- name: list_line_changes(bid_year_id)
-- record: LineChange
-- private
-- Every line that was won or given.
SELECT user_id, area_id, pool, line_code, round_number, takes_seat
FROM line_changes
WHERE bid_year_id = :bid_year_id;

-- name: list_pool_changes(bid_year_id)
-- record: PoolChange
-- private
-- Every pool that was given.
SELECT user_id, pool
FROM pool_changes
WHERE bid_year_id = :bid_year_id;
