-- name: stage_users(bid_year_id, user_id, name, area_id, crew, user_type, cumulative_bu_date, bu_date, eod_date, scd_date, lottery, excluded_from_bidding)*!
-- record: StagedUser
-- Hold users' new values for update_staged_users, or just their ids for delete_staged_users.
INSERT INTO staged_changes (
    bid_year_id, user_id, name, area_id, crew, user_type,
    cumulative_bu_date, bu_date, eod_date, scd_date, lottery, excluded_from_bidding
) VALUES (
    :bid_year_id, :user_id, :name, :area_id, :crew, :user_type,
    :cumulative_bu_date, :bu_date, :eod_date, :scd_date, :lottery, :excluded_from_bidding
);

-- name: delete_staged_users(bid_year_id)!
-- Remove every staged user.
DELETE FROM users
WHERE users.bid_year_id = :bid_year_id AND users.id IN (
    SELECT s.user_id FROM staged_changes AS s
    WHERE s.bid_year_id = :bid_year_id
);
