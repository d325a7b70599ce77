-- name: list_objects()
-- The tables and views, newest first.
SELECT name, upper(type) AS kind
FROM sqlite_master
WHERE type IN ('table', 'view') AND name NOT GLOB 'sqlite_*'
ORDER BY rowid DESC;

-- name: list_next_ids()
-- The id that each table will give out next.
SELECT name, seq + 1 AS next_id FROM sqlite_sequence;

-- name: forget_next_id(table_name)!
-- sqlite_sequence has no key, so a table's row is removed before it is set.
DELETE FROM sqlite_sequence
WHERE name = :table_name;

-- name: set_next_id(table_name, next_id)!
-- Set the id that a table will give out next.
INSERT INTO sqlite_sequence (name, seq) VALUES (:table_name, :next_id - 1);

-- name: list_definitions()
-- The statement that made each object, oldest first.
SELECT sql FROM sqlite_master
WHERE sql IS NOT NULL AND name NOT GLOB 'sqlite_*'
ORDER BY rowid;
