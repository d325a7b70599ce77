-- name: set_bootstrap_complete(bid_year_id, bootstrap_complete)!
-- Set or clear the flag that says the roster is built.
UPDATE bid_years SET bootstrap_complete = :bootstrap_complete
WHERE id = :bid_year_id;

-- name: step_bid_year(bid_year_id, lifecycle_state)!
-- Move a year to another state. The guards judge the step; staying put matches no row.
UPDATE bid_years SET lifecycle_state = :lifecycle_state
WHERE id = :bid_year_id AND lifecycle_state <> :lifecycle_state;

-- name: void_bid_year(bid_year_id)!
-- Mark a year as void, from the time of its voiding event.
UPDATE bid_years
SET
    voided_at = (
        SELECT e.occurred_at FROM audit_events AS e
        WHERE e.bid_year_id = :bid_year_id AND e.event_type = 'BidYearVoided'
    )
WHERE bid_years.id = :bid_year_id;
