-- name: roll_over_areas(bid_year_id, from_bid_year_id)!
-- Give a new year the areas of an earlier one.
INSERT INTO areas (bid_year_id, code, name)
SELECT :bid_year_id, earlier.code, earlier.name
FROM areas AS earlier
WHERE earlier.bid_year_id = :from_bid_year_id AND NOT earlier.is_system
ORDER BY earlier.id;

-- name: roll_over_users(bid_year_id, from_bid_year_id)!
-- Give a new year the users of an earlier one, each with their effective values.
INSERT INTO users (
    bid_year_id, initials, name, area_id, crew, user_type,
    cumulative_bu_date, bu_date, eod_date, scd_date, lottery, excluded_from_bidding
)
SELECT
    a.bid_year_id, r.initials, r.name, a.id, r.crew, r.user_type,
    r.cumulative_bu_date, r.bu_date, r.eod_date, r.scd_date, r.lottery, NOT r.can_bid
FROM effective_roster AS r
INNER JOIN areas AS a ON r.area = a.code
WHERE r.bid_year_id = :from_bid_year_id AND a.bid_year_id = :bid_year_id
ORDER BY r.user_id;
