-- transactional: false

-- What each year permits right now: its state's column of the matrix, with the conditions settled.
-- A void year permits nothing, and a year with no leave rules lists no leave operation.
CREATE OR REPLACE VIEW allowed_operations AS
SELECT y.id AS bid_year_id, p.operation
FROM bid_years AS y
INNER JOIN lifecycle_permissions AS p ON y.lifecycle_state = p.lifecycle_state
WHERE
    y.voided_at IS NULL AND CASE p.verdict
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
                FROM audit_event_types AS k
                STRAIGHT_JOIN audit_events AS e FORCE INDEX (idx_audit_events_type)
                    ON k.code = e.event_type
                WHERE k.operation = p.operation AND e.bid_year_id = y.id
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
