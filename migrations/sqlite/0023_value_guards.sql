-- The other guards compare a new value with the old one, and two kinds of value fool a comparison.
-- NULL is neither equal nor unequal, and UPDATE OR REPLACE then stores the column's default for it.
-- A trailing space fools only MySQL, but is refused here alike, even with the CHECKs switched off.

CREATE TRIGGER bid_years_values_on_insert BEFORE INSERT ON bid_years
BEGIN
    SELECT RAISE(ABORT, 'InvalidValue: a required column cannot be NULL')
    WHERE NEW.year IS NULL OR NEW.lifecycle_state IS NULL;

    SELECT RAISE(ABORT, 'InvalidValue: a state cannot end in a space')
    WHERE NEW.lifecycle_state LIKE '% ';

    SELECT RAISE(ABORT, 'InvalidValue: the format of a new address is canonical-address-v1')
    WHERE NEW.canonical_address_format_version IS NOT 'canonical-address-v1';
END;

CREATE TRIGGER bid_years_values_on_update BEFORE UPDATE ON bid_years
BEGIN
    SELECT RAISE(ABORT, 'InvalidValue: a required column cannot be NULL')
    WHERE
        NEW.id IS NULL OR NEW.year IS NULL OR NEW.bootstrap_complete IS NULL
        OR NEW.lifecycle_state IS NULL OR NEW.revision IS NULL OR NEW.created_at IS NULL
        OR NEW.updated_at IS NULL OR NEW.canonical_address_format_version IS NULL;

    SELECT RAISE(ABORT, 'InvalidValue: a state cannot end in a space')
    WHERE NEW.lifecycle_state LIKE '% ';

    SELECT RAISE(ABORT, 'ImmutableRecord: a year keeps the format of its address')
    WHERE NEW.canonical_address_format_version <> OLD.canonical_address_format_version;
END;

CREATE TRIGGER areas_values_on_update BEFORE UPDATE ON areas
BEGIN
    SELECT RAISE(ABORT, 'InvalidValue: a required column cannot be NULL')
    WHERE
        NEW.id IS NULL OR NEW.bid_year_id IS NULL OR NEW.code IS NULL OR NEW.is_system IS NULL
        OR NEW.created_at IS NULL;

    SELECT RAISE(ABORT, 'InvalidValue: a code cannot end in a space')
    WHERE NEW.code LIKE '% ';

    SELECT RAISE(ABORT, 'SystemAreaProtected: NO BID, and no other, is the system area')
    WHERE NEW.is_system <> OLD.is_system AND NEW.code = OLD.code;
END;

CREATE TRIGGER users_values_on_update BEFORE UPDATE ON users
BEGIN
    SELECT RAISE(ABORT, 'InvalidValue: a required column cannot be NULL')
    WHERE
        NEW.id IS NULL OR NEW.bid_year_id IS NULL OR NEW.initials IS NULL OR NEW.name IS NULL
        OR NEW.area_id IS NULL OR NEW.excluded_from_bidding IS NULL OR NEW.created_at IS NULL;

    SELECT RAISE(ABORT, 'InvalidValue: initials or a user type cannot end in a space')
    WHERE NEW.initials LIKE '% ' OR NEW.user_type LIKE '% ';
END;

CREATE TRIGGER user_types_values_on_update BEFORE UPDATE ON user_types
BEGIN
    SELECT RAISE(ABORT, 'InvalidValue: a required column cannot be NULL')
    WHERE NEW.id IS NULL OR NEW.code IS NULL OR NEW.name IS NULL;

    SELECT RAISE(ABORT, 'InvalidValue: a code cannot end in a space')
    WHERE NEW.code LIKE '% ';
END;

-- An event stays for good, so one that cannot be read must not get in.
CREATE TRIGGER audit_events_values_on_insert BEFORE INSERT ON audit_events
BEGIN
    SELECT RAISE(ABORT, 'InvalidValue: a required column cannot be NULL')
    WHERE
        NEW.sequence_number IS NULL OR NEW.actor IS NULL OR NEW.occurred_at IS NULL
        OR NEW.payload IS NULL;

    SELECT RAISE(ABORT, 'InvalidValue: an event type cannot end in a space')
    WHERE NEW.event_type LIKE '% ';

    SELECT RAISE(ABORT, 'InvalidValue: a payload is a JSON object')
    WHERE NOT json_valid(NEW.payload) OR json_type(NEW.payload) <> 'object';
END;

-- These keys have no default to fall back on, so the five guards below only give MySQL's message.
CREATE TRIGGER canonical_area_membership_update_needs_keys
BEFORE UPDATE OF id, bid_year_id, user_id, audit_event_id ON canonical_area_membership
WHEN
    NEW.id IS NULL OR NEW.bid_year_id IS NULL OR NEW.user_id IS NULL
    OR NEW.audit_event_id IS NULL
BEGIN
    SELECT RAISE(ABORT, 'InvalidValue: a required column cannot be NULL');
END;

CREATE TRIGGER canonical_eligibility_update_needs_keys
BEFORE UPDATE OF id, bid_year_id, user_id, audit_event_id ON canonical_eligibility
WHEN
    NEW.id IS NULL OR NEW.bid_year_id IS NULL OR NEW.user_id IS NULL
    OR NEW.audit_event_id IS NULL
BEGIN
    SELECT RAISE(ABORT, 'InvalidValue: a required column cannot be NULL');
END;

CREATE TRIGGER canonical_bid_order_update_needs_keys
BEFORE UPDATE OF id, bid_year_id, user_id, audit_event_id ON canonical_bid_order
WHEN
    NEW.id IS NULL OR NEW.bid_year_id IS NULL OR NEW.user_id IS NULL
    OR NEW.audit_event_id IS NULL
BEGIN
    SELECT RAISE(ABORT, 'InvalidValue: a required column cannot be NULL');
END;

CREATE TRIGGER canonical_bid_windows_update_needs_keys
BEFORE UPDATE OF id, bid_year_id, user_id, audit_event_id ON canonical_bid_windows
WHEN
    NEW.id IS NULL OR NEW.bid_year_id IS NULL OR NEW.user_id IS NULL
    OR NEW.audit_event_id IS NULL
BEGIN
    SELECT RAISE(ABORT, 'InvalidValue: a required column cannot be NULL');
END;

CREATE TRIGGER canonical_crew_update_needs_keys
BEFORE UPDATE OF id, bid_year_id, user_id, audit_event_id ON canonical_crew
WHEN
    NEW.id IS NULL OR NEW.bid_year_id IS NULL OR NEW.user_id IS NULL
    OR NEW.audit_event_id IS NULL
BEGIN
    SELECT RAISE(ABORT, 'InvalidValue: a required column cannot be NULL');
END;
