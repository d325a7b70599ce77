DROP FUNCTION IF EXISTS installed_definitions;
DROP VIEW IF EXISTS installed_views;
