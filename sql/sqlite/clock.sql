-- name: read_clock()$
-- types: now datetime
-- The database's time, which is the only one that goes on the record.
SELECT strftime('%Y-%m-%d %H:%M:%f000', 'now') AS now;
