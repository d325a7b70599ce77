-- name: list_user_aliases(bid_year_id, moment)
-- record: UserAlias
-- private
-- types: in_force bool, moment datetime
-- Every other name that a year's users have had up to a moment, to match the rows of a file.
-- Best claim first, as in list_alias_holders.
SELECT a.alias_text, a.target_id, a.valid_until IS NULL OR a.valid_until > :moment AS in_force
FROM users AS u
INNER JOIN canonical_address_alias AS a ON a.target_kind = 'user' AND u.id = a.target_id
WHERE u.bid_year_id = :bid_year_id AND a.valid_from <= :moment
ORDER BY
    CASE WHEN a.valid_until <= :moment THEN a.valid_until END IS NULL DESC,
    CASE WHEN a.valid_until <= :moment THEN a.valid_until END DESC,
    a.alias_kind IN ('previous_canonical', 'rename') DESC,
    a.valid_from DESC, a.id DESC;
