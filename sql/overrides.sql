-- name: set_area_membership(bid_year_id, user_id, area_id, reason, event_id)!
-- types: event_id int
-- Move a user to another area. Here and below, a reason marks the row as overridden.
UPDATE canonical_area_membership
SET
    area_id = :area_id,
    override_reason = :reason, is_overridden = (:reason IS NOT NULL), last_event_id = :event_id
WHERE bid_year_id = :bid_year_id AND user_id = :user_id;

-- name: set_eligibility(bid_year_id, user_id, can_bid, reason, event_id)!
-- types: event_id int
-- Let a user bid, or stop them.
UPDATE canonical_eligibility
SET
    can_bid = :can_bid,
    override_reason = :reason, is_overridden = (:reason IS NOT NULL), last_event_id = :event_id
WHERE bid_year_id = :bid_year_id AND user_id = :user_id;

-- name: set_crew(bid_year_id, user_id, crew, reason, event_id)!
-- types: event_id int
-- Move a user to another crew, or to none.
UPDATE canonical_crew
SET
    crew = :crew,
    override_reason = :reason, is_overridden = (:reason IS NOT NULL), last_event_id = :event_id
WHERE bid_year_id = :bid_year_id AND user_id = :user_id;

-- name: set_bid_order(bid_year_id, user_id, bid_order, reason, event_id)!
-- types: event_id int
-- Give a user a position, or take it away. The caller has made room, or closed the gap.
UPDATE canonical_bid_order
SET
    bid_order = :bid_order,
    override_reason = :reason, is_overridden = (:reason IS NOT NULL), last_event_id = :event_id
WHERE bid_year_id = :bid_year_id AND user_id = :user_id;

-- name: set_bid_windows(bid_year_id, user_id, window_start, window_end, reason, event_id)!
-- types: event_id int, window_start window?, window_end window?
-- Give a user a window, or take it away.
UPDATE canonical_bid_windows
SET
    window_start_date = :window_start, window_end_date = :window_end,
    override_reason = :reason, is_overridden = (:reason IS NOT NULL), last_event_id = :event_id
WHERE bid_year_id = :bid_year_id AND user_id = :user_id;

-- name: insert_seniority(bid_year_id, user_id, cumulative_bu_date, bu_date, eod_date, scd_date, lottery, reason, event_id)!
-- Correct a user's seniority for the first time.
INSERT INTO seniority_overrides (
    bid_year_id, user_id, cumulative_bu_date, bu_date, eod_date, scd_date, lottery,
    override_reason, last_event_id
) VALUES (
    :bid_year_id, :user_id, :cumulative_bu_date, :bu_date, :eod_date, :scd_date, :lottery,
    :reason, :event_id
);

-- name: set_seniority(bid_year_id, user_id, cumulative_bu_date, bu_date, eod_date, scd_date, lottery, reason, event_id)!
-- Correct it again.
UPDATE seniority_overrides
SET
    cumulative_bu_date = :cumulative_bu_date, bu_date = :bu_date, eod_date = :eod_date,
    scd_date = :scd_date, lottery = :lottery, override_reason = :reason, last_event_id = :event_id
WHERE bid_year_id = :bid_year_id AND user_id = :user_id;
