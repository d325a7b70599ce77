-- name: rank_bidders(bid_year_id)
-- record: RankedBidder
-- types: area_id int, area str, bid_order int
-- types: cumulative_bu_date date?, bu_date date?, eod_date date?, scd_date date?, lottery int?
-- Rank each area's bidders by seniority. Tied users share the first of their positions.
SELECT
    r.user_id, r.initials, r.name, r.area_id, r.area,
    r.cumulative_bu_date, r.bu_date, r.eod_date, r.scd_date, r.lottery,
    rank() OVER (PARTITION BY r.area_id ORDER BY s.seniority_key) AS bid_order,
    count(*) OVER (PARTITION BY r.area_id, s.seniority_key) > 1 AS is_tied
FROM effective_roster AS r
INNER JOIN seniority AS s ON r.user_id = s.user_id
WHERE r.bid_year_id = :bid_year_id AND r.can_bid
ORDER BY r.area, s.seniority_key, r.initials;

-- name: count_positions(bid_year_id, area_id)$
-- The n of an area's positions 1..n.
SELECT count(o.bid_order) AS position_count
FROM canonical_area_membership AS m
INNER JOIN canonical_bid_order AS o ON m.bid_year_id = o.bid_year_id AND m.user_id = o.user_id
WHERE m.bid_year_id = :bid_year_id AND m.area_id = :area_id;

-- name: find_joining_position(bid_year_id, area_id, user_id)$
-- types: bid_order int
-- Where a user from outside would join an area's order, leaving tie-breaks aside: at the first
-- bidder who is strictly junior and was not put there by an override, else last.
SELECT
    coalesce(
        min(CASE
            WHEN s.seniority_key > j.seniority_key AND NOT o.is_overridden THEN o.bid_order
        END),
        count(o.bid_order) + 1
    ) AS bid_order
FROM canonical_area_membership AS m
INNER JOIN canonical_bid_order AS o ON m.bid_year_id = o.bid_year_id AND m.user_id = o.user_id
INNER JOIN seniority AS s ON m.user_id = s.user_id
INNER JOIN seniority AS j ON m.bid_year_id = j.bid_year_id
WHERE m.bid_year_id = :bid_year_id AND m.area_id = :area_id AND j.user_id = :user_id;

-- name: list_contenders(bid_year_id, area_id, user_id)
-- private
-- record: Contender
-- types: cumulative_bu_date date?, bu_date date?, eod_date date?, scd_date date?, lottery int?
-- The other bidders of the area that a user joins, in bid order.
SELECT
    u.user_id, u.cumulative_bu_date, u.bu_date, u.eod_date, u.scd_date, u.lottery, o.is_overridden
FROM canonical_area_membership AS m
INNER JOIN canonical_bid_order AS o ON m.bid_year_id = o.bid_year_id AND m.user_id = o.user_id
INNER JOIN effective_users AS u ON m.user_id = u.user_id
WHERE
    m.bid_year_id = :bid_year_id AND m.area_id = :area_id AND m.user_id <> :user_id
    AND o.bid_order IS NOT NULL
ORDER BY o.bid_order;

-- name: list_positions(bid_year_id, area_id, first_position, last_position)
-- record: Position
-- types: bid_order int, first_position int, last_position int
-- Who holds a run of positions in an area.
SELECT o.user_id, o.bid_order
FROM canonical_area_membership AS m
INNER JOIN canonical_bid_order AS o ON m.bid_year_id = o.bid_year_id AND m.user_id = o.user_id
WHERE
    m.bid_year_id = :bid_year_id AND m.area_id = :area_id
    AND o.bid_order >= :first_position AND o.bid_order <= :last_position
ORDER BY o.bid_order;

-- name: stage_positions(bid_year_id, user_id, bid_order)*!
-- record: StagedPosition
-- Hold positions for apply_staged_positions.
INSERT INTO staged_changes (bid_year_id, user_id, bid_order)
VALUES (:bid_year_id, :user_id, :bid_order);
