-- transactional: false

-- The views that are in place, as installed_guards lists the triggers.
CREATE OR REPLACE VIEW installed_views AS
SELECT table_name AS name, view_definition AS definition
FROM information_schema.views
WHERE table_schema = database();

-- Both lists, for verify. MySQL, unlike MariaDB, lends its definer's sight of the catalog to a
-- function and not to a view. No view calls it, so a dump made without --routines still restores.
CREATE FUNCTION IF NOT EXISTS installed_definitions()
RETURNS LONGTEXT CHARACTER SET utf8mb4
READS SQL DATA
SQL SECURITY DEFINER
BEGIN
    RETURN (
        SELECT json_arrayagg(json_array(kind, name, definition))
        FROM (
            SELECT 'guard' AS kind, name, definition FROM installed_guards
            UNION ALL
            SELECT 'view' AS kind, name, definition FROM installed_views
        ) AS installed
    );
END;
