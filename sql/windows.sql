-- name: stage_windows(bid_year_id, user_id, window_start, window_end)*!
-- record: StagedWindow
-- types: window_start window?, window_end window?
-- Hold windows for apply_staged_windows.
INSERT INTO staged_changes (bid_year_id, user_id, window_start_date, window_end_date)
VALUES (:bid_year_id, :user_id, :window_start, :window_end);

-- name: find_schedule_event(bid_year_id, before_number)^
-- private
-- record: AuditEvent
-- types: before_number int
-- The last event before a sequence number that gave out windows, less its list of users.
SELECT
    e.id, e.uuid, e.bid_year_id, e.sequence_number, e.event_type, e.actor, e.occurred_at, e.user_id,
    e.idempotency_key, json_remove(e.payload, '$.users') AS payload
FROM audit_events AS e
WHERE e.bid_year_id = :bid_year_id AND e.sequence_number = (
    SELECT max(s.sequence_number) FROM audit_events AS s
    WHERE
        s.bid_year_id = :bid_year_id AND s.sequence_number < :before_number
        AND s.event_type IN ('BidWindowsComputed', 'BidWindowsRescheduled')
);
