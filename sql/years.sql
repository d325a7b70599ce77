-- name: lock_bid_year(bid_year_id)!
-- Put this transaction in line with the year's other writers. It is a write, not FOR UPDATE,
-- because only a write is seen by the other nodes of a cluster.
UPDATE bid_years SET revision = revision + 1
WHERE id = :bid_year_id;

-- name: insert_bid_year(year, label, start_date, pay_periods)<!
-- Start a year as a Draft. A trigger gives it its NO BID area.
INSERT INTO bid_years (year, label, start_date, pay_periods)
VALUES (:year, :label, :start_date, :pay_periods);

-- name: update_bid_year(bid_year_id, year, label, start_date, pay_periods)!
-- Set a year's number and metadata.
UPDATE bid_years
SET year = :year, label = :label, start_date = :start_date, pay_periods = :pay_periods
WHERE id = :bid_year_id;

-- name: get_bid_year(bid_year_id)^
-- record: BidYear
-- types: canonical_address str, authority 'draft'|'enacted'
-- One year, by id.
SELECT
    id, year, label, start_date, pay_periods, bootstrap_complete, lifecycle_state, revision,
    created_at, updated_at, canonical_address, canonical_address_format_version, authority,
    voided_at
FROM bid_years
WHERE id = :bid_year_id;

-- name: find_bid_year(year)^
-- record: BidYear
-- The live year of a number.
SELECT
    id, year, label, start_date, pay_periods, bootstrap_complete, lifecycle_state, revision,
    created_at, updated_at, canonical_address, canonical_address_format_version, authority,
    voided_at
FROM bid_years
WHERE year = :year AND voided_at IS NULL;

-- name: list_bid_years()
-- record: BidYear
-- Every year, void ones too, earliest first.
SELECT
    id, year, label, start_date, pay_periods, bootstrap_complete, lifecycle_state, revision,
    created_at, updated_at, canonical_address, canonical_address_format_version, authority,
    voided_at
FROM bid_years
ORDER BY year, id;
