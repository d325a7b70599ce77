DROP TRIGGER IF EXISTS bid_years_clear_staged;
DROP TRIGGER IF EXISTS audit_events_one_order;
