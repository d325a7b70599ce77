DROP TRIGGER IF EXISTS leave_cancellations_of_held_days;
DROP TRIGGER IF EXISTS leave_awards_within_slots;
DROP TRIGGER IF EXISTS leave_awards_within_balance;
DROP TRIGGER IF EXISTS leave_awards_in_true_groups;
DROP TRIGGER IF EXISTS leave_awards_within_limits;
DROP TRIGGER IF EXISTS leave_awards_are_true;
DROP TRIGGER IF EXISTS line_changes_within_seats;
DROP TRIGGER IF EXISTS line_changes_are_true;
