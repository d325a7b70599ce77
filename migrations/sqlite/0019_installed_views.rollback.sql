DROP VIEW installed_views;
