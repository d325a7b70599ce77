-- name: list_locked_years()
-- The years that are past the lock. It works from the first migration on.
SELECT year FROM bid_years
WHERE lifecycle_state NOT IN ('Draft', 'BootstrapComplete')
ORDER BY year;
