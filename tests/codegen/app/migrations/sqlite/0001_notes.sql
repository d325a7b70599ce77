CREATE TABLE notes (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    user_id INTEGER NOT NULL,
    body TEXT NOT NULL,
    date TEXT,
    due TEXT,
    hours REAL NOT NULL,
    price REAL,
    done INTEGER NOT NULL DEFAULT 0,
    seen_at TEXT,
    starts TEXT,
    extra TEXT
) STRICT;
