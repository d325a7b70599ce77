-- name: update_staged_users(bid_year_id)!
-- Give every staged user their staged values.
UPDATE users AS u
INNER JOIN staged_changes AS s ON u.bid_year_id = s.bid_year_id AND u.id = s.user_id
SET
    u.name = s.name, u.area_id = s.area_id, u.crew = s.crew, u.user_type = s.user_type,
    u.cumulative_bu_date = s.cumulative_bu_date, u.bu_date = s.bu_date, u.eod_date = s.eod_date,
    u.scd_date = s.scd_date, u.lottery = s.lottery,
    u.excluded_from_bidding = s.excluded_from_bidding
WHERE s.bid_year_id = :bid_year_id;
