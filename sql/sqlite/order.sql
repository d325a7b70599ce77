-- name: apply_staged_positions(bid_year_id, event_id)!
-- Give every staged user their staged position.
UPDATE canonical_bid_order
SET
    last_event_id = :event_id, bid_order = (
        SELECT s.bid_order FROM staged_changes AS s
        WHERE s.bid_year_id = :bid_year_id AND s.user_id = canonical_bid_order.user_id
    )
WHERE canonical_bid_order.bid_year_id = :bid_year_id AND canonical_bid_order.user_id IN (
    SELECT s.user_id FROM staged_changes AS s
    WHERE s.bid_year_id = :bid_year_id
);
