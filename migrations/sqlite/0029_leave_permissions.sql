-- The operations and the events of leave bidding.

DROP TRIGGER lifecycle_permissions_no_insert;

INSERT OR IGNORE INTO lifecycle_permissions (operation, lifecycle_state, verdict)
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

CREATE TRIGGER lifecycle_permissions_no_insert BEFORE INSERT ON lifecycle_permissions
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: only a migration changes the permission matrix');
END;

DROP TRIGGER audit_event_types_no_insert;

INSERT OR IGNORE INTO audit_event_types (code, operation) VALUES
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

CREATE TRIGGER audit_event_types_no_insert BEFORE INSERT ON audit_event_types
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: only a migration changes the event types');
END;

-- The event that a new row of the leave tables may cite: its year's newest, if the matrix allows
-- it.
CREATE VIEW open_events AS
SELECT c.bid_year_id, e.sequence_number AS event_number, c.event_type, c.user_id
FROM open_changes AS c
INNER JOIN audit_events AS e ON c.bid_year_id = e.bid_year_id AND c.audit_event_id = e.id;
