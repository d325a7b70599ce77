DROP TRIGGER IF EXISTS wish_lists_before_turn;
DROP TRIGGER IF EXISTS leave_turns_in_turn;
DROP TRIGGER IF EXISTS bid_years_close_needs_rounds_closed;
DROP TRIGGER IF EXISTS round_steps_close_needs_everyone;
DROP TRIGGER IF EXISTS round_steps_open_needs_balances;
DROP TRIGGER IF EXISTS round_steps_in_order;
DROP TRIGGER IF EXISTS leave_rules_keep_what_is_used;
