DROP TRIGGER bid_years_clear_staged;
DROP TRIGGER audit_events_one_order;
