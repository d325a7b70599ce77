-- name: apply_staged_windows(bid_year_id, event_id)!
-- Give every staged user their staged window, which ends any override of theirs.
UPDATE canonical_bid_windows
SET
    last_event_id = :event_id, is_overridden = 0, override_reason = NULL,
    (window_start_date, window_end_date) = (
        SELECT s.window_start_date, s.window_end_date FROM staged_changes AS s
        WHERE s.bid_year_id = :bid_year_id AND s.user_id = canonical_bid_windows.user_id
    )
WHERE canonical_bid_windows.bid_year_id = :bid_year_id AND canonical_bid_windows.user_id IN (
    SELECT s.user_id FROM staged_changes AS s
    WHERE s.bid_year_id = :bid_year_id
);
