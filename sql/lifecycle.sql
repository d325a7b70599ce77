-- name: set_bootstrap_complete(bid_year_id, bootstrap_complete)!
-- Set or clear the flag that says the roster is built.
UPDATE bid_years SET bootstrap_complete = :bootstrap_complete
WHERE id = :bid_year_id;

-- name: step_bid_year(bid_year_id, lifecycle_state)!
-- Move a year to another state. The guards judge the step; staying put matches no row.
UPDATE bid_years SET lifecycle_state = :lifecycle_state
WHERE id = :bid_year_id AND lifecycle_state <> :lifecycle_state;
