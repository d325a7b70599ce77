-- name: apply_staged_positions(bid_year_id, event_id)!
-- types: event_id int
-- Give every staged user their staged position.
UPDATE canonical_bid_order AS o
INNER JOIN staged_changes AS s ON o.bid_year_id = s.bid_year_id AND o.user_id = s.user_id
SET o.bid_order = s.bid_order, o.last_event_id = :event_id
WHERE s.bid_year_id = :bid_year_id;
