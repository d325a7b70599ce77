DROP TRIGGER IF EXISTS users_record_rename;
