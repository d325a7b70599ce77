-- name: create_yoyo_migration()!
-- The first four tables are yoyo's own, as it lays them out. yoyo would make them in several steps,
-- and could not carry on after being killed between two.
CREATE TABLE IF NOT EXISTS _yoyo_migration (
    migration_hash VARCHAR(64) NOT NULL,
    migration_id VARCHAR(255),
    applied_at_utc TIMESTAMP NULL,
    PRIMARY KEY (migration_hash)
);

-- name: create_yoyo_log()!
-- Written only by yoyo's own command.
CREATE TABLE IF NOT EXISTS _yoyo_log (
    id VARCHAR(36) NOT NULL,
    migration_hash VARCHAR(64),
    migration_id VARCHAR(255),
    operation VARCHAR(10),
    username VARCHAR(255),
    hostname VARCHAR(255),
    comment VARCHAR(255),
    created_at_utc TIMESTAMP NULL,
    PRIMARY KEY (id)
);

-- name: create_yoyo_lock()!
-- Taken only by yoyo's own command. pybid uses a lock that dies with its process.
CREATE TABLE IF NOT EXISTS yoyo_lock (
    locked INT NOT NULL DEFAULT 1,
    ctime TIMESTAMP NULL,
    pid INT NOT NULL,
    PRIMARY KEY (locked)
);

-- name: create_yoyo_version()!
-- Which layout the three tables above have.
CREATE TABLE IF NOT EXISTS _yoyo_version (
    version INT NOT NULL,
    installed_at_utc TIMESTAMP NULL,
    PRIMARY KEY (version)
);

-- name: set_yoyo_version()!
-- The layout of yoyo 6 and later.
REPLACE INTO _yoyo_version (version, installed_at_utc) VALUES (2, current_timestamp);

-- name: create_checksums()!
-- The text of each migration as it was applied. Made last, so it also says that the rest is there.
CREATE TABLE IF NOT EXISTS _pybid_checksums (
    migration_id VARCHAR(191) NOT NULL,
    checksum CHAR(64) NOT NULL,
    PRIMARY KEY (migration_id)
);

-- name: break_yoyo_lock()!
-- Free the lock that a killed yoyo leaves for ever.
DELETE FROM yoyo_lock;

-- name: list_applied()
-- The ids of the applied migrations.
SELECT migration_id FROM _yoyo_migration;

-- name: list_logged()
-- The ids that the yoyo command has worked on.
SELECT migration_id FROM _yoyo_log;

-- name: get_yoyo_version()$
-- The layout of the ledger, which yoyo notes once it has made the rest.
SELECT max(version) AS version FROM _yoyo_version;

-- name: list_checksums()
-- The checksum of each migration that pybid has applied or seen applied.
SELECT migration_id, checksum FROM _pybid_checksums;

-- name: set_checksum(migration_id, checksum)!
-- Note a migration's text.
REPLACE INTO _pybid_checksums (migration_id, checksum) VALUES (:migration_id, :checksum);

-- name: mark(migration_hash, migration_id)!
-- Note that a migration is applied.
REPLACE INTO _yoyo_migration (migration_hash, migration_id, applied_at_utc)
VALUES (:migration_hash, :migration_id, current_timestamp);

-- name: unmark(migration_id)!
-- Note that a migration is not applied.
DELETE FROM _yoyo_migration
WHERE migration_id = :migration_id;

-- name: start_copy()!
-- While this table exists, the database is an unfinished copy, and nothing will open it.
CREATE TABLE IF NOT EXISTS _pybid_unfinished_copy (id INT NOT NULL, PRIMARY KEY (id));

-- name: finish_copy()!
-- Mark the copy whole.
DROP TABLE _pybid_unfinished_copy;
