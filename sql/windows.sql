-- name: stage_windows(bid_year_id, user_id, window_start, window_end)*!
-- record: StagedWindow
-- types: window_start window?, window_end window?
-- Hold windows for apply_staged_windows.
INSERT INTO staged_changes (bid_year_id, user_id, window_start_date, window_end_date)
VALUES (:bid_year_id, :user_id, :window_start, :window_end);
