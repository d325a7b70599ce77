-- transactional: false

-- No row of the leave tables is ever changed or deleted.

CREATE TRIGGER IF NOT EXISTS leave_rules_no_update BEFORE UPDATE ON leave_rules
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be changed';

CREATE TRIGGER IF NOT EXISTS leave_rules_no_delete BEFORE DELETE ON leave_rules
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be deleted';

CREATE TRIGGER IF NOT EXISTS leave_calendar_no_update BEFORE UPDATE ON leave_calendar
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be changed';

CREATE TRIGGER IF NOT EXISTS leave_calendar_no_delete BEFORE DELETE ON leave_calendar
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be deleted';

CREATE TRIGGER IF NOT EXISTS leave_pools_no_update BEFORE UPDATE ON leave_pools
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be changed';

CREATE TRIGGER IF NOT EXISTS leave_pools_no_delete BEFORE DELETE ON leave_pools
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be deleted';

CREATE TRIGGER IF NOT EXISTS leave_pool_types_no_update BEFORE UPDATE ON leave_pool_types
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be changed';

CREATE TRIGGER IF NOT EXISTS leave_pool_types_no_delete BEFORE DELETE ON leave_pool_types
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be deleted';

CREATE TRIGGER IF NOT EXISTS leave_slots_no_update BEFORE UPDATE ON leave_slots
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be changed';

CREATE TRIGGER IF NOT EXISTS leave_slots_no_delete BEFORE DELETE ON leave_slots
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be deleted';

CREATE TRIGGER IF NOT EXISTS leave_lines_no_update BEFORE UPDATE ON leave_lines
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be changed';

CREATE TRIGGER IF NOT EXISTS leave_lines_no_delete BEFORE DELETE ON leave_lines
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be deleted';

CREATE TRIGGER IF NOT EXISTS leave_line_hours_no_update BEFORE UPDATE ON leave_line_hours
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be changed';

CREATE TRIGGER IF NOT EXISTS leave_line_hours_no_delete BEFORE DELETE ON leave_line_hours
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be deleted';

CREATE TRIGGER IF NOT EXISTS leave_line_holidays_no_update BEFORE UPDATE ON leave_line_holidays
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be changed';

CREATE TRIGGER IF NOT EXISTS leave_line_holidays_no_delete BEFORE DELETE ON leave_line_holidays
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be deleted';

CREATE TRIGGER IF NOT EXISTS leave_rounds_no_update BEFORE UPDATE ON leave_rounds
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be changed';

CREATE TRIGGER IF NOT EXISTS leave_rounds_no_delete BEFORE DELETE ON leave_rounds
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be deleted';

CREATE TRIGGER IF NOT EXISTS round_steps_no_update BEFORE UPDATE ON round_steps
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be changed';

CREATE TRIGGER IF NOT EXISTS round_steps_no_delete BEFORE DELETE ON round_steps
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be deleted';

CREATE TRIGGER IF NOT EXISTS leave_turns_no_update BEFORE UPDATE ON leave_turns
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be changed';

CREATE TRIGGER IF NOT EXISTS leave_turns_no_delete BEFORE DELETE ON leave_turns
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be deleted';

CREATE TRIGGER IF NOT EXISTS line_changes_no_update BEFORE UPDATE ON line_changes
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be changed';

CREATE TRIGGER IF NOT EXISTS line_changes_no_delete BEFORE DELETE ON line_changes
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be deleted';

CREATE TRIGGER IF NOT EXISTS pool_changes_no_update BEFORE UPDATE ON pool_changes
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be changed';

CREATE TRIGGER IF NOT EXISTS pool_changes_no_delete BEFORE DELETE ON pool_changes
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be deleted';

CREATE TRIGGER IF NOT EXISTS balance_changes_no_update BEFORE UPDATE ON balance_changes
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be changed';

CREATE TRIGGER IF NOT EXISTS balance_changes_no_delete BEFORE DELETE ON balance_changes
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be deleted';

CREATE TRIGGER IF NOT EXISTS leave_days_no_update BEFORE UPDATE ON leave_days
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be changed';

CREATE TRIGGER IF NOT EXISTS leave_days_no_delete BEFORE DELETE ON leave_days
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be deleted';

CREATE TRIGGER IF NOT EXISTS leave_awards_no_update BEFORE UPDATE ON leave_awards
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be changed';

CREATE TRIGGER IF NOT EXISTS leave_awards_no_delete BEFORE DELETE ON leave_awards
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be deleted';

CREATE TRIGGER IF NOT EXISTS leave_cancellations_no_update BEFORE UPDATE ON leave_cancellations
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be changed';

CREATE TRIGGER IF NOT EXISTS leave_cancellations_no_delete BEFORE DELETE ON leave_cancellations
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be deleted';

CREATE TRIGGER IF NOT EXISTS wishes_no_update BEFORE UPDATE ON wishes
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be changed';

CREATE TRIGGER IF NOT EXISTS wishes_no_delete BEFORE DELETE ON wishes
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be deleted';

CREATE TRIGGER IF NOT EXISTS wish_lists_no_update BEFORE UPDATE ON wish_lists
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be changed';

CREATE TRIGGER IF NOT EXISTS wish_lists_no_delete BEFORE DELETE ON wish_lists
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: a row of the leave record cannot be deleted';
