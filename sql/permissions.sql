-- name: list_allowed_operations(bid_year_id)
-- The operations that a year permits right now.
SELECT operation
FROM allowed_operations
WHERE bid_year_id = :bid_year_id
ORDER BY operation;

-- name: list_permissions()
-- record: Permission
-- types: verdict 'yes'|'no'|'by override'|'until the lock'|'if never computed'
-- Every cell of the permission matrix.
SELECT operation, lifecycle_state, verdict
FROM lifecycle_permissions
ORDER BY id;
