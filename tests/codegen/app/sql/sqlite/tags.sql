-- name: tag_note(id)$
-- types: tagged str
-- A note's text, after a tag.
SELECT '100% 🛫 :x \ """' || body AS tagged FROM notes
WHERE id = :id;
