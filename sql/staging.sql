-- name: clear_staged(bid_year_id)!
-- Empty the scratch space.
DELETE FROM staged_changes
WHERE bid_year_id = :bid_year_id;
