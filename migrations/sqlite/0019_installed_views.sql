-- The views that are in place, as installed_guards lists the triggers.
CREATE VIEW installed_views AS
SELECT name, sql AS definition
FROM sqlite_master
WHERE type = 'view';
