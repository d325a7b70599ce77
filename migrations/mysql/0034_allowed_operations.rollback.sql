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
    END;
