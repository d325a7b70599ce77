-- name: update_staged_users(bid_year_id)!
-- Give every staged user their staged values. MySQL joins; sqlc cannot read SQLite's UPDATE FROM.
UPDATE users
SET (
    name, area_id, crew, user_type,
    cumulative_bu_date, bu_date, eod_date, scd_date, lottery, excluded_from_bidding
) = (
    SELECT
        s.name, s.area_id, s.crew, s.user_type,
        s.cumulative_bu_date, s.bu_date, s.eod_date, s.scd_date, s.lottery, s.excluded_from_bidding
    FROM staged_changes AS s
    WHERE s.bid_year_id = users.bid_year_id AND s.user_id = users.id
)
WHERE users.bid_year_id = :bid_year_id AND users.id IN (
    SELECT s.user_id FROM staged_changes AS s
    WHERE s.bid_year_id = :bid_year_id
);
