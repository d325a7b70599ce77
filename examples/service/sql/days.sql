-- name: list_free_days(bid_year_id, user_id)
-- record: FreeDay
-- types: slots_left int
-- The days that have a slot left in a bidder's area and pool.
SELECT a.day, a.holiday, a.slots - a.taken AS slots_left
FROM bidder_lines AS b
INNER JOIN leave_availability AS a
    ON b.bid_year_id = a.bid_year_id AND b.area_id = a.area_id AND b.pool = a.pool
WHERE b.bid_year_id = :bid_year_id AND b.user_id = :user_id AND a.taken < a.slots
ORDER BY a.day;
