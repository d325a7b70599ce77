-- transactional: false

-- The other guards compare a new value with the old one, and two kinds of value fool a comparison.
-- NULL is neither equal nor unequal, and UPDATE IGNORE or a lax sql_mode stores 0 or '' for it.
-- A trailing space is ignored, and MariaDB can switch off the CHECKs that refuse one.

CREATE TRIGGER IF NOT EXISTS bid_years_values_on_insert BEFORE INSERT ON bid_years
FOR EACH ROW BEGIN
    IF NEW.year IS NULL OR NEW.lifecycle_state IS NULL THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidValue: a required column cannot be NULL';
    ELSEIF NEW.lifecycle_state LIKE '% ' THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidValue: a state cannot end in a space';
    ELSEIF
        NOT (cast(NEW.canonical_address_format_version AS BINARY) <=> 'canonical-address-v1') THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidValue: the format of a new address is canonical-address-v1';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS bid_years_values_on_update BEFORE UPDATE ON bid_years
FOR EACH ROW BEGIN
    IF
        NEW.id IS NULL OR NEW.year IS NULL OR NEW.bootstrap_complete IS NULL
        OR NEW.lifecycle_state IS NULL OR NEW.revision IS NULL OR NEW.created_at IS NULL
        OR NEW.updated_at IS NULL OR NEW.canonical_address_format_version IS NULL THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidValue: a required column cannot be NULL';
    ELSEIF NEW.lifecycle_state LIKE '% ' THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidValue: a state cannot end in a space';
    ELSEIF
        cast(NEW.canonical_address_format_version AS BINARY)
        <> OLD.canonical_address_format_version THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: a year keeps the format of its address';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS areas_values_on_update BEFORE UPDATE ON areas
FOR EACH ROW BEGIN
    IF
        NEW.id IS NULL OR NEW.bid_year_id IS NULL OR NEW.code IS NULL OR NEW.is_system IS NULL
        OR NEW.created_at IS NULL THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidValue: a required column cannot be NULL';
    ELSEIF NEW.code LIKE '% ' THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidValue: a code cannot end in a space';
    ELSEIF NEW.is_system <> OLD.is_system AND NEW.code = OLD.code THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'SystemAreaProtected: NO BID, and no other, is the system area';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS users_values_on_update BEFORE UPDATE ON users
FOR EACH ROW BEGIN
    IF
        NEW.id IS NULL OR NEW.bid_year_id IS NULL OR NEW.initials IS NULL OR NEW.name IS NULL
        OR NEW.area_id IS NULL OR NEW.excluded_from_bidding IS NULL OR NEW.created_at IS NULL THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidValue: a required column cannot be NULL';
    ELSEIF NEW.initials LIKE '% ' OR NEW.user_type LIKE '% ' THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidValue: initials or a user type cannot end in a space';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS user_types_values_on_update BEFORE UPDATE ON user_types
FOR EACH ROW BEGIN
    IF NEW.id IS NULL OR NEW.code IS NULL OR NEW.name IS NULL THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidValue: a required column cannot be NULL';
    ELSEIF NEW.code LIKE '% ' THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidValue: a code cannot end in a space';
    END IF;
END;

-- An event stays for good, so one that cannot be read must not get in.
CREATE TRIGGER IF NOT EXISTS audit_events_values_on_insert BEFORE INSERT ON audit_events
FOR EACH ROW BEGIN
    IF
        NEW.sequence_number IS NULL OR NEW.actor IS NULL OR NEW.occurred_at IS NULL
        OR NEW.payload IS NULL THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidValue: a required column cannot be NULL';
    ELSEIF NEW.event_type LIKE '% ' THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidValue: an event type cannot end in a space';
    ELSEIF NOT json_valid(NEW.payload) OR json_type(NEW.payload) <> 'OBJECT' THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidValue: a payload is a JSON object';
    END IF;
END;

-- Even under a fitting event, NULL must not turn a key into 0.
CREATE TRIGGER IF NOT EXISTS canonical_area_membership_update_needs_keys
BEFORE UPDATE ON canonical_area_membership
FOR EACH ROW BEGIN
    IF
        NEW.id IS NULL OR NEW.bid_year_id IS NULL OR NEW.user_id IS NULL
        OR NEW.audit_event_id IS NULL THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidValue: a required column cannot be NULL';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS canonical_eligibility_update_needs_keys
BEFORE UPDATE ON canonical_eligibility
FOR EACH ROW BEGIN
    IF
        NEW.id IS NULL OR NEW.bid_year_id IS NULL OR NEW.user_id IS NULL
        OR NEW.audit_event_id IS NULL THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidValue: a required column cannot be NULL';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS canonical_bid_order_update_needs_keys
BEFORE UPDATE ON canonical_bid_order
FOR EACH ROW BEGIN
    IF
        NEW.id IS NULL OR NEW.bid_year_id IS NULL OR NEW.user_id IS NULL
        OR NEW.audit_event_id IS NULL THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidValue: a required column cannot be NULL';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS canonical_bid_windows_update_needs_keys
BEFORE UPDATE ON canonical_bid_windows
FOR EACH ROW BEGIN
    IF
        NEW.id IS NULL OR NEW.bid_year_id IS NULL OR NEW.user_id IS NULL
        OR NEW.audit_event_id IS NULL THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidValue: a required column cannot be NULL';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS canonical_crew_update_needs_keys BEFORE UPDATE ON canonical_crew
FOR EACH ROW BEGIN
    IF
        NEW.id IS NULL OR NEW.bid_year_id IS NULL OR NEW.user_id IS NULL
        OR NEW.audit_event_id IS NULL THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidValue: a required column cannot be NULL';
    END IF;
END;
