-- transactional: false

-- The operations and the events of leave bidding.

DROP TRIGGER IF EXISTS lifecycle_permissions_no_insert;

INSERT IGNORE INTO lifecycle_permissions (operation, lifecycle_state, verdict)
WITH matrix (operation, canonicalized, bidding_active, bidding_closed) AS (
    SELECT 'set_leave_rules', 'yes', 'yes', 'no'
    UNION ALL SELECT 'set_leave_balance', 'yes', 'yes', 'no'
    UNION ALL SELECT 'set_wishes', 'yes', 'yes', 'no'
    UNION ALL SELECT 'open_round', 'no', 'yes', 'no'
    UNION ALL SELECT 'close_round', 'no', 'yes', 'no'
    UNION ALL SELECT 'place_bid', 'no', 'yes', 'no'
    UNION ALL SELECT 'pass_turn', 'no', 'yes', 'no'
    UNION ALL SELECT 'skip_turn', 'no', 'yes', 'no'
    UNION ALL SELECT 'award_wishes', 'no', 'yes', 'no'
    UNION ALL SELECT 'grant_leave', 'yes', 'yes', 'yes'
    UNION ALL SELECT 'cancel_leave', 'yes', 'yes', 'yes'
)

SELECT operation, 'Draft', 'no' FROM matrix
UNION ALL SELECT operation, 'BootstrapComplete', 'no' FROM matrix
UNION ALL SELECT operation, 'Canonicalized', canonicalized FROM matrix
UNION ALL SELECT operation, 'BiddingActive', bidding_active FROM matrix
UNION ALL SELECT operation, 'BiddingClosed', bidding_closed FROM matrix;

CREATE TRIGGER IF NOT EXISTS lifecycle_permissions_no_insert BEFORE INSERT ON lifecycle_permissions
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: only a migration changes the permission matrix';

DROP TRIGGER IF EXISTS audit_event_types_no_insert;

INSERT IGNORE INTO audit_event_types (code, operation) VALUES
('LeaveRulesSet', 'set_leave_rules'),
('LeaveBalancesSet', 'set_leave_balance'),
('WishesFiled', 'set_wishes'),
('WishesSpent', 'award_wishes'),
('RoundOpened', 'open_round'),
('RoundClosed', 'close_round'),
('BidPlaced', 'place_bid'),
('TurnPassed', 'pass_turn'),
('TurnSkipped', 'skip_turn'),
('LeaveGranted', 'grant_leave'),
('LeaveCancelled', 'cancel_leave'),
('UserLineOverridden', 'override'),
('UserPoolOverridden', 'override');

CREATE TRIGGER IF NOT EXISTS audit_event_types_no_insert BEFORE INSERT ON audit_event_types
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: only a migration changes the event types';

-- What each year permits right now. A year with no leave rules lists no leave operation.
CREATE OR REPLACE VIEW allowed_operations AS
SELECT y.id AS bid_year_id, p.operation
FROM bid_years AS y
INNER JOIN lifecycle_permissions AS p ON y.lifecycle_state = p.lifecycle_state
WHERE
    CASE p.verdict
        WHEN 'yes' THEN 1
        WHEN 'until the lock'
            THEN y.lifecycle_state = 'Draft' OR NOT (
                EXISTS (SELECT 1 FROM canonical_area_membership AS c WHERE c.bid_year_id = y.id)
                OR EXISTS (SELECT 1 FROM canonical_eligibility AS c WHERE c.bid_year_id = y.id)
                OR EXISTS (SELECT 1 FROM canonical_bid_order AS c WHERE c.bid_year_id = y.id)
                OR EXISTS (SELECT 1 FROM canonical_bid_windows AS c WHERE c.bid_year_id = y.id)
                OR EXISTS (SELECT 1 FROM canonical_crew AS c WHERE c.bid_year_id = y.id)
            )
        WHEN 'if never computed'
            THEN NOT EXISTS (
                SELECT 1
                FROM audit_event_types AS t
                INNER JOIN audit_events AS e ON t.code = e.event_type
                WHERE t.operation = p.operation AND e.bid_year_id = y.id
            )
        ELSE 0
    END
    AND (
        p.operation NOT IN (
            'set_leave_rules', 'set_leave_balance', 'set_wishes', 'open_round', 'close_round',
            'place_bid', 'pass_turn', 'skip_turn', 'award_wishes', 'grant_leave', 'cancel_leave'
        )
        OR EXISTS (SELECT 1 FROM leave_rules AS r WHERE r.bid_year_id = y.id)
    );

-- The event that a new row of the leave tables may cite: its year's newest, if the matrix allows
-- it.
CREATE OR REPLACE VIEW open_events AS
SELECT c.bid_year_id, e.sequence_number AS event_number, c.event_type, c.user_id
FROM open_changes AS c
INNER JOIN audit_events AS e ON c.bid_year_id = e.bid_year_id AND c.audit_event_id = e.id;
