CREATE TABLE notes (
    id BIGINT NOT NULL AUTO_INCREMENT PRIMARY KEY,
    user_id BIGINT NOT NULL,
    body VARCHAR(200) NOT NULL,
    date DATE,
    due DATE,
    hours DOUBLE NOT NULL,
    price DECIMAL(6, 2),
    done BOOLEAN NOT NULL DEFAULT 0,
    seen_at DATETIME(6),
    starts TIME,
    extra JSON
) DEFAULT CHARSET = utf8mb4 COLLATE = utf8mb4_bin;
