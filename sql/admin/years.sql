-- name: list_locked_years()
-- The years that are past the lock. It works from the first migration on.
SELECT year FROM bid_years
WHERE lifecycle_state NOT IN ('Draft', 'BootstrapComplete')
ORDER BY year;

-- name: list_clashing_years()
-- The years that share a number, or the place of the active year, as only voiding allows.
SELECT DISTINCT a.year
FROM bid_years AS a
INNER JOIN bid_years AS b ON a.id <> b.id
WHERE
    a.year = b.year
    OR (a.lifecycle_state = 'BiddingActive' AND b.lifecycle_state = 'BiddingActive')
ORDER BY a.year;
