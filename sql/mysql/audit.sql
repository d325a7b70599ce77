-- name: list_audit_events(bid_year_id, user_id, event_type, after_number, max_rows)
-- record: AuditEvent
-- types: :user_id int?, :event_type str?, max_rows int
-- A year's events, oldest first. A user's are those about them, and those that list them under
-- users or moved.
SELECT
    e.id, e.uuid, e.bid_year_id, e.sequence_number, e.event_type, e.actor, e.occurred_at, e.user_id,
    e.idempotency_key,
    -- Subqueries keep the payloads out of the sort, whose buffer one large payload would overfill.
    (
        SELECT p.payload FROM audit_events AS p
        WHERE p.id = e.id
    ) AS payload
FROM audit_events AS e
WHERE
    e.bid_year_id = :bid_year_id AND e.sequence_number > :after_number
    AND (:event_type IS NULL OR e.event_type = :event_type)
    AND (:user_id IS NULL OR e.user_id = :user_id OR EXISTS (
        SELECT 1 FROM audit_events AS l
        WHERE l.id = e.id AND (
            json_contains(l.payload, json_object('user_id', :user_id), '$.users')
            OR json_contains(l.payload, json_object('user_id', :user_id), '$.moved')
        )
    ))
ORDER BY e.sequence_number
LIMIT :max_rows;
