-- name: list_objects()
-- The tables and views.
SELECT table_name AS name, if(table_type = 'VIEW', 'VIEW', 'TABLE') AS kind
FROM information_schema.tables
WHERE table_schema = database();

-- name: list_next_ids()
-- The id that each table will give out next.
SELECT table_name AS name, auto_increment AS next_id
FROM information_schema.tables
WHERE table_schema = database() AND auto_increment IS NOT NULL;

-- name: get_database()$
-- The name of the database.
SELECT database() AS name;

-- name: get_account()$
-- The account that the server took this connection for, as user@host.
SELECT current_user() AS account_name;

-- name: list_definitions()
-- The guards and views that this account may see for itself. MariaDB lists the triggers of a table
-- that it may write to, but without their bodies.
SELECT
    'guard' AS kind, trigger_name AS name,
    concat_ws(
        ' ', 'CREATE TRIGGER', trigger_name, action_timing, event_manipulation,
        'ON', event_object_table, 'FOR EACH ROW', action_statement
    ) AS definition
FROM information_schema.triggers
WHERE trigger_schema = database() AND action_statement IS NOT NULL
UNION ALL
SELECT 'view' AS kind, table_name AS name, view_definition AS definition
FROM information_schema.views
WHERE table_schema = database();

-- name: list_definitions_by_view()
-- The same, with the rights of the migrating account. MariaDB lends those to a view.
SELECT 'guard' AS kind, name, definition FROM installed_guards
UNION ALL
SELECT 'view' AS kind, name, definition FROM installed_views;

-- name: call_installed_definitions()$
-- The same as JSON. MySQL lends those rights only to a function.
SELECT installed_definitions() AS definitions;
