-- name: get_effective_area_membership(bid_year_id, user_id)^
-- record: EffectiveAreaMembership
-- types: area_id int, source 'derived'|'canonical'
-- A user's area. Like the next four, it gives no row if a locked year lacks the canonical one.
SELECT area_id, source, is_overridden, override_reason
FROM effective_area_membership
WHERE bid_year_id = :bid_year_id AND user_id = :user_id AND source IS NOT NULL;

-- name: get_effective_eligibility(bid_year_id, user_id)^
-- record: EffectiveEligibility
-- types: can_bid bool, source 'derived'|'canonical'
-- Whether a user may bid.
SELECT can_bid, source, is_overridden, override_reason
FROM effective_eligibility
WHERE bid_year_id = :bid_year_id AND user_id = :user_id AND source IS NOT NULL;

-- name: get_effective_crew(bid_year_id, user_id)^
-- record: EffectiveCrew
-- types: crew int?, source 'derived'|'canonical'
-- A user's crew.
SELECT crew, source, is_overridden, override_reason
FROM effective_crew
WHERE bid_year_id = :bid_year_id AND user_id = :user_id AND source IS NOT NULL;

-- name: get_effective_bid_order(bid_year_id, user_id)^
-- record: EffectiveBidOrder
-- types: source 'derived'|'canonical'
-- A user's position in their area's order.
SELECT bid_order, source, is_overridden, override_reason
FROM effective_bid_order
WHERE bid_year_id = :bid_year_id AND user_id = :user_id AND source IS NOT NULL;

-- name: get_effective_bid_windows(bid_year_id, user_id)^
-- record: EffectiveBidWindows
-- types: window_start window?, window_end window?, source 'derived'|'canonical'
-- When a user bids.
SELECT window_start, window_end, source, is_overridden, override_reason
FROM effective_bid_windows
WHERE bid_year_id = :bid_year_id AND user_id = :user_id AND source IS NOT NULL;

-- name: list_effective_roster(bid_year_id)
-- record: EffectiveUser
-- types: area_id int, area str, crew int?, can_bid bool, is_complete bool
-- types: window_start window?, window_end window?
-- types: cumulative_bu_date date?, bu_date date?, eod_date date?, scd_date date?, lottery int?
-- Everything that holds for each user of a year, by id. A row counts only if is_complete.
SELECT
    user_id, initials, name, area_id, area, crew, user_type,
    cumulative_bu_date, bu_date, eod_date, scd_date, lottery,
    can_bid, bid_order, window_start, window_end,
    area_override_reason, crew_override_reason, eligibility_override_reason,
    order_override_reason, window_override_reason, is_complete, seniority_override_reason
FROM effective_roster
WHERE bid_year_id = :bid_year_id
ORDER BY user_id;

-- name: get_effective_user(bid_year_id, user_id)^
-- record: EffectiveUser
-- Everything that holds for one user.
SELECT
    user_id, initials, name, area_id, area, crew, user_type,
    cumulative_bu_date, bu_date, eod_date, scd_date, lottery,
    can_bid, bid_order, window_start, window_end,
    area_override_reason, crew_override_reason, eligibility_override_reason,
    order_override_reason, window_override_reason, is_complete, seniority_override_reason
FROM effective_roster
WHERE bid_year_id = :bid_year_id AND user_id = :user_id;
