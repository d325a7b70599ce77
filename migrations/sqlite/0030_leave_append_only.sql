-- No row of the leave tables is ever changed or deleted.

CREATE TRIGGER leave_rules_no_update BEFORE UPDATE ON leave_rules
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be changed');
END;

CREATE TRIGGER leave_rules_no_delete BEFORE DELETE ON leave_rules
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be deleted');
END;

CREATE TRIGGER leave_calendar_no_update BEFORE UPDATE ON leave_calendar
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be changed');
END;

CREATE TRIGGER leave_calendar_no_delete BEFORE DELETE ON leave_calendar
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be deleted');
END;

CREATE TRIGGER leave_pools_no_update BEFORE UPDATE ON leave_pools
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be changed');
END;

CREATE TRIGGER leave_pools_no_delete BEFORE DELETE ON leave_pools
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be deleted');
END;

CREATE TRIGGER leave_pool_types_no_update BEFORE UPDATE ON leave_pool_types
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be changed');
END;

CREATE TRIGGER leave_pool_types_no_delete BEFORE DELETE ON leave_pool_types
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be deleted');
END;

CREATE TRIGGER leave_slots_no_update BEFORE UPDATE ON leave_slots
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be changed');
END;

CREATE TRIGGER leave_slots_no_delete BEFORE DELETE ON leave_slots
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be deleted');
END;

CREATE TRIGGER leave_lines_no_update BEFORE UPDATE ON leave_lines
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be changed');
END;

CREATE TRIGGER leave_lines_no_delete BEFORE DELETE ON leave_lines
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be deleted');
END;

CREATE TRIGGER leave_line_hours_no_update BEFORE UPDATE ON leave_line_hours
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be changed');
END;

CREATE TRIGGER leave_line_hours_no_delete BEFORE DELETE ON leave_line_hours
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be deleted');
END;

CREATE TRIGGER leave_line_holidays_no_update BEFORE UPDATE ON leave_line_holidays
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be changed');
END;

CREATE TRIGGER leave_line_holidays_no_delete BEFORE DELETE ON leave_line_holidays
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be deleted');
END;

CREATE TRIGGER leave_rounds_no_update BEFORE UPDATE ON leave_rounds
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be changed');
END;

CREATE TRIGGER leave_rounds_no_delete BEFORE DELETE ON leave_rounds
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be deleted');
END;

CREATE TRIGGER round_steps_no_update BEFORE UPDATE ON round_steps
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be changed');
END;

CREATE TRIGGER round_steps_no_delete BEFORE DELETE ON round_steps
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be deleted');
END;

CREATE TRIGGER leave_turns_no_update BEFORE UPDATE ON leave_turns
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be changed');
END;

CREATE TRIGGER leave_turns_no_delete BEFORE DELETE ON leave_turns
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be deleted');
END;

CREATE TRIGGER line_changes_no_update BEFORE UPDATE ON line_changes
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be changed');
END;

CREATE TRIGGER line_changes_no_delete BEFORE DELETE ON line_changes
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be deleted');
END;

CREATE TRIGGER pool_changes_no_update BEFORE UPDATE ON pool_changes
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be changed');
END;

CREATE TRIGGER pool_changes_no_delete BEFORE DELETE ON pool_changes
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be deleted');
END;

CREATE TRIGGER balance_changes_no_update BEFORE UPDATE ON balance_changes
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be changed');
END;

CREATE TRIGGER balance_changes_no_delete BEFORE DELETE ON balance_changes
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be deleted');
END;

CREATE TRIGGER leave_days_no_update BEFORE UPDATE ON leave_days
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be changed');
END;

CREATE TRIGGER leave_days_no_delete BEFORE DELETE ON leave_days
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be deleted');
END;

CREATE TRIGGER leave_awards_no_update BEFORE UPDATE ON leave_awards
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be changed');
END;

CREATE TRIGGER leave_awards_no_delete BEFORE DELETE ON leave_awards
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be deleted');
END;

CREATE TRIGGER leave_cancellations_no_update BEFORE UPDATE ON leave_cancellations
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be changed');
END;

CREATE TRIGGER leave_cancellations_no_delete BEFORE DELETE ON leave_cancellations
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be deleted');
END;

CREATE TRIGGER wishes_no_update BEFORE UPDATE ON wishes
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be changed');
END;

CREATE TRIGGER wishes_no_delete BEFORE DELETE ON wishes
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be deleted');
END;

CREATE TRIGGER wish_lists_no_update BEFORE UPDATE ON wish_lists
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be changed');
END;

CREATE TRIGGER wish_lists_no_delete BEFORE DELETE ON wish_lists
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a row of the leave record cannot be deleted');
END;
