DROP TRIGGER lifecycle_permissions_no_delete;

DELETE FROM lifecycle_permissions
WHERE
    id > 0 AND operation IN (
        'set_leave_rules', 'set_leave_balance', 'set_wishes', 'open_round', 'close_round',
        'place_bid', 'pass_turn', 'skip_turn', 'award_wishes', 'grant_leave', 'cancel_leave'
    );

CREATE TRIGGER lifecycle_permissions_no_delete BEFORE DELETE ON lifecycle_permissions
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: only a migration changes the permission matrix');
END;

DROP TRIGGER audit_event_types_no_delete;

-- A type stays if the record has an event of it.
DELETE FROM audit_event_types
WHERE
    id > 0 AND code IN (
        'LeaveRulesSet', 'LeaveBalancesSet', 'WishesFiled', 'WishesSpent', 'RoundOpened',
        'RoundClosed', 'BidPlaced', 'TurnPassed', 'TurnSkipped', 'LeaveGranted',
        'LeaveCancelled', 'UserLineOverridden', 'UserPoolOverridden'
    )
    AND code NOT IN (SELECT event_type FROM audit_events);

CREATE TRIGGER audit_event_types_no_delete BEFORE DELETE ON audit_event_types
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: only a migration changes the event types');
END;

DROP VIEW open_events;
