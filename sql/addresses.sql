-- name: find_address(kind, year, code)^
-- record: Address
-- types: kind 'bid_year'|'area'|'user', address str
-- Whoever holds an address now, given its parts. A year's code is empty.
SELECT kind, id, bid_year_id, address
FROM canonical_addresses
WHERE kind = :kind AND year = :year AND code = :code;

-- name: get_address(kind, target_id)^
-- record: Address
-- Today's address of a year, an area or a user.
SELECT kind, id, bid_year_id, address
FROM canonical_addresses
WHERE kind = :kind AND id = :target_id;

-- name: get_held_since(kind, target_id)$
-- Since when a year, an area or a user has had today's address: its last rename, or its creation.
SELECT
    coalesce((
        SELECT max(f.valid_until) FROM former_addresses AS f
        WHERE f.target_kind = :kind AND f.target_id = :target_id
    ), created_at) AS held_since
FROM canonical_addresses
WHERE kind = :kind AND id = :target_id;

-- name: find_void_holder(kind, year, code, moment)^
-- private
-- record: Address
-- types: moment datetime
-- Who held an address at a moment, in a year that has been voided since.
SELECT kind, id, bid_year_id, address
FROM void_addresses
WHERE
    kind = :kind AND year = :year AND code = :code
    AND created_at <= :moment AND voided_at > :moment
    AND NOT EXISTS (
        SELECT 1 FROM former_addresses AS f
        WHERE
            f.target_kind = :kind AND f.target_id = void_addresses.id AND f.valid_until > :moment
    );

-- name: get_void_address(kind, target_id, moment)^
-- private
-- record: Address
-- types: moment datetime
-- The last address of a year, an area or a user that has been voided since a moment.
SELECT kind, id, bid_year_id, address
FROM void_addresses
WHERE kind = :kind AND id = :target_id AND voided_at > :moment;

-- name: list_alias_holders(alias_text, moment)
-- record: AliasHolder
-- types: target_kind 'bid_year'|'area'|'user', in_force bool, moment datetime
-- Whom an alias has named up to a moment, best claim first: one in force before one that has
-- ended; then, in force, a held address before a mere alias; then the latest.
SELECT target_kind, target_id, valid_until IS NULL OR valid_until > :moment AS in_force
FROM canonical_address_alias
WHERE alias_text = :alias_text AND valid_from <= :moment
ORDER BY
    CASE WHEN valid_until <= :moment THEN valid_until END IS NULL DESC,
    CASE WHEN valid_until <= :moment THEN valid_until END DESC,
    alias_kind IN ('previous_canonical', 'rename') DESC,
    valid_from DESC, id DESC;

-- name: insert_alias(alias_text, alias_kind, target_kind, target_id, valid_from, valid_until, created_by, rationale, scenario_ref)<!
-- Give a year, an area or a user another name.
INSERT INTO canonical_address_alias (
    alias_text, alias_kind, target_kind, target_id, valid_from, valid_until,
    created_by, rationale, scenario_ref
) VALUES (
    :alias_text, :alias_kind, :target_kind, :target_id, :valid_from, :valid_until,
    :created_by, :rationale, :scenario_ref
);

-- name: list_aliases(target_kind, target_id)
-- record: Alias
-- types: alias_kind 'previous_canonical'|'rename'|'redirect'|'external_reference'
-- types: target_kind 'bid_year'|'area'|'user'
-- Every other name of a year, an area or a user, oldest first.
SELECT
    id, alias_id, alias_text, alias_kind, target_kind, target_id, valid_from, valid_until,
    created_by, rationale, scenario_ref
FROM canonical_address_alias
WHERE target_kind = :target_kind AND target_id = :target_id
ORDER BY valid_from, id;
