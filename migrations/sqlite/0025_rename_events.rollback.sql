DROP TRIGGER users_record_rename;
