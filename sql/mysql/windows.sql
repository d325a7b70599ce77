-- name: apply_staged_windows(bid_year_id, event_id)!
-- types: event_id int
-- Give every staged user their staged window, which ends any override of theirs.
UPDATE canonical_bid_windows AS w
INNER JOIN staged_changes AS s ON w.bid_year_id = s.bid_year_id AND w.user_id = s.user_id
SET
    w.window_start_date = s.window_start_date, w.window_end_date = s.window_end_date,
    w.last_event_id = :event_id, w.is_overridden = 0, w.override_reason = NULL
WHERE s.bid_year_id = :bid_year_id;
