-- name: add_note(user_id, body, date, due, hours, price, done, seen_at, starts, scan, extra)<!
-- Add a note with a value of every "type"
INSERT INTO notes (user_id, body, date, due, hours, price, done, seen_at, starts, scan, extra)
VALUES (:user_id, :body, :date, :due, :hours, :price, :done, :seen_at, :starts, :scan, :extra);

-- name: add_notes(user_id, body, hours)*!
-- record: NewNote
-- Add notes, in a batch.
INSERT INTO notes (user_id, body, hours) VALUES (:user_id, :body, :hours);

-- name: copy_note(id)<!
-- Add a note, if there is one to copy.
INSERT INTO notes (user_id, body, hours)
SELECT n.user_id, n.body, n.hours FROM notes AS n
WHERE n.id = :id;

-- name: finish_notes(user_id)!
-- Mark a user's notes done.
UPDATE notes SET done = 1
WHERE user_id = :user_id;

-- name: get_note(id)^
-- record: Note
-- One note.
SELECT id, user_id, body, date, due, hours, price, done, seen_at, starts, scan, extra
FROM notes
WHERE id = :id;  -- it's :not a parameter

-- name: find_body(value)$
-- One note's text.
SELECT body FROM notes
WHERE id = :value;

-- name: list_bodies(size, skip)
-- A page of texts.
SELECT body FROM notes
ORDER BY body LIMIT :size OFFSET :skip;

-- name: sum_hours()$
-- types: hours float
-- All the hours.
SELECT sum(hours) AS hours FROM notes;

-- name: list_totals(bid_year_id)
-- record: Total
-- types: finished int, hours float
-- Each user's notes, summed up.
SELECT
    u.initials, y.lifecycle_state, count(*) AS note_count, sum(n.done) AS finished,
    sum(n.hours) AS hours
FROM notes AS n
INNER JOIN users AS u ON n.user_id = u.id
INNER JOIN bid_years AS y ON u.bid_year_id = y.id
WHERE y.id = :bid_year_id
GROUP BY u.initials, y.lifecycle_state;

-- name: list_noted()
-- record: Noted
-- Everyone, with their notes if they have any.
SELECT u.initials, n.body
FROM users AS u
LEFT JOIN notes AS n ON u.id = n.user_id;
