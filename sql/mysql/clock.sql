-- name: read_clock()$
-- types: now datetime
-- The database's time, which is the only one that goes on the record.
SELECT utc_timestamp(6) AS now;
