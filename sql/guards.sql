-- name: list_installed_guards()
-- record: Guard
-- types: name str, table_name str, definition str
-- The triggers that are in place.
SELECT name, table_name, definition
FROM installed_guards;
