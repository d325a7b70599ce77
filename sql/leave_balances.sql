-- name: insert_balance_changes(bid_year_id, event_number, user_id, accrued, carried)*!
-- record: BalanceChange
-- Give users their hours.
INSERT INTO balance_changes (bid_year_id, event_number, user_id, accrued, carried)
VALUES (:bid_year_id, :event_number, :user_id, :accrued, :carried);

-- name: list_balances(bid_year_id)
-- record: Balance
-- types: accrued float?, carried float, used float
-- private
-- Each user's hours.
SELECT user_id, initials, accrued, carried, used
FROM leave_balances
WHERE bid_year_id = :bid_year_id
ORDER BY initials;

-- name: get_balance(bid_year_id, user_id)^
-- record: Balance
-- private
-- One user's hours.
SELECT user_id, initials, accrued, carried, used
FROM leave_balances
WHERE bid_year_id = :bid_year_id AND user_id = :user_id;

-- name: list_area_balances(bid_year_id, area_id)
-- record: Balance
-- private
-- The hours of an area's users.
SELECT b.user_id, b.initials, b.accrued, b.carried, b.used
FROM canonical_area_membership AS m
CROSS JOIN leave_balances AS b ON m.bid_year_id = b.bid_year_id AND m.user_id = b.user_id
WHERE m.bid_year_id = :bid_year_id AND m.area_id = :area_id;

-- name: list_balance_changes(bid_year_id)
-- record: BalanceChange
-- private
-- Every balance that was given, oldest first.
SELECT bid_year_id, event_number, user_id, accrued, carried
FROM balance_changes
WHERE bid_year_id = :bid_year_id
ORDER BY event_number;

-- name: list_without_balance(bid_year_id, area_id)
-- private
-- An area's bidders who have neither a service date nor given hours.
SELECT b.initials
FROM canonical_area_membership AS m
INNER JOIN canonical_eligibility AS e ON m.bid_year_id = e.bid_year_id AND m.user_id = e.user_id
INNER JOIN leave_balances AS b ON m.bid_year_id = b.bid_year_id AND m.user_id = b.user_id
WHERE m.bid_year_id = :bid_year_id AND m.area_id = :area_id AND e.can_bid AND NOT b.is_known
ORDER BY b.initials;
