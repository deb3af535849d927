/* Runs SQLite in memory, on an operating system layer that has no files and a stopped clock. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sqlite3.h"

static int refuse_open(sqlite3_vfs *vfs, const char *name, sqlite3_file *file, int flags, int *opened_as) {
    file->pMethods = NULL;
    return SQLITE_CANTOPEN;
}

static int full_pathname(sqlite3_vfs *vfs, const char *name, int size, char *out) {
    sqlite3_snprintf(size, out, "%s", name);
    return SQLITE_OK;
}

static int randomness(sqlite3_vfs *vfs, int size, char *out) {
    memset(out, 7, (size_t)size);
    return size;
}

static int current_time(sqlite3_vfs *vfs, double *julian_day) {
    *julian_day = 2451545.0;
    return SQLITE_OK;
}

int sqlite3_os_init(void) {
    static sqlite3_vfs vfs = {
        .iVersion = 1, .szOsFile = sizeof(sqlite3_file), .mxPathname = 256, .zName = "none", .xOpen = refuse_open,
        .xFullPathname = full_pathname, .xRandomness = randomness, .xCurrentTime = current_time,
    };
    return sqlite3_vfs_register(&vfs, 1);
}

int sqlite3_os_end(void) { return SQLITE_OK; }

static int print_row(void *unused, int count, char **values, char **names) {
    for (int i = 0; i < count; i++)
        printf("%s%c", values[i] ? values[i] : "NULL", i + 1 < count ? '|' : '\n');
    return 0;
}

static void execute(sqlite3 *db, const char *sql) {
    if (sqlite3_exec(db, sql, print_row, NULL, NULL) != SQLITE_OK)
        printf("error: %s\n", sqlite3_errmsg(db));
}

static void insert_readings(sqlite3 *db, int count) {
    sqlite3_stmt *insert;
    unsigned seed = 1;
    execute(db, "BEGIN");
    sqlite3_prepare_v2(db, "INSERT INTO reading (gauge, level, note) VALUES (?, ?, ?)", -1, &insert, NULL);
    for (int i = 0; i < count; i++) {
        seed = seed * 1664525u + 1013904223u;
        sqlite3_bind_int(insert, 1, 1 + (int)(seed >> 16) % 20);
        sqlite3_bind_double(insert, 2, (seed >> 20) / 16.0);
        sqlite3_bind_text(insert, 3, sqlite3_mprintf("note %x", seed >> 8), -1, sqlite3_free);
        sqlite3_step(insert);
        sqlite3_reset(insert);
    }
    sqlite3_finalize(insert);
    execute(db, "COMMIT");
}

static const char schema[] =
    "PRAGMA temp_store = MEMORY;"
    "CREATE TABLE gauge (id INTEGER PRIMARY KEY, name TEXT UNIQUE, changes INTEGER DEFAULT 0);"
    "CREATE TABLE reading (id INTEGER PRIMARY KEY, gauge REFERENCES gauge, level REAL CHECK (level >= 0), note TEXT);"
    "CREATE INDEX by_gauge ON reading (gauge, level);"
    "CREATE TRIGGER tally AFTER UPDATE ON reading BEGIN"
    "  UPDATE gauge SET changes = changes + 1 WHERE id = new.gauge; END;"
    "WITH RECURSIVE n(i) AS (VALUES (1) UNION ALL SELECT i + 1 FROM n WHERE i < 20)"
    "  INSERT INTO gauge (id, name) SELECT i, printf('gauge %02d', i) FROM n;";

static const char *const queries[] = {
    "SELECT count(*), sum(level), min(note), max(note) FROM reading",
    "SELECT name, count(*), round(avg(level), 3) FROM gauge JOIN reading ON gauge = gauge.id"
    "  GROUP BY name ORDER BY 2 DESC, 1 LIMIT 3",
    "SELECT count(DISTINCT substr(note, 6, 3)) FROM reading WHERE note LIKE '%a%' OR note GLOB '*[0-3]'",
    "SELECT sum(place) FROM (SELECT rank() OVER (PARTITION BY gauge ORDER BY level) AS place FROM reading)",
    "UPDATE reading SET level = level * 2 WHERE id % 7 = 0; SELECT sum(changes) FROM gauge",
    "BEGIN; DELETE FROM reading WHERE level > 100; SELECT count(*) FROM reading; ROLLBACK",
    "SELECT json_group_array(id), json_extract('{\"a\": [1, 2.5]}', '$.a[1]') FROM gauge WHERE id % 6 = 0",
    "SELECT date('now', '+45 days'), hex('weir'), 9223372036854775807 + 1, 7 / 2, 1e-7, CAST('12x' AS INTEGER)",
    "INSERT INTO gauge (name) VALUES ('gauge 01')",
    "SELECT FROM nowhere",
    "PRAGMA integrity_check",
};

int main(int argc, char **argv) {
    sqlite3 *db;
    if (sqlite3_open(":memory:", &db) != SQLITE_OK)
        return 1;
    execute(db, schema);
    insert_readings(db, 120 * (argc > 1 ? atoi(argv[1]) : 100));
    for (size_t i = 0; i < sizeof queries / sizeof *queries; i++)
        execute(db, queries[i]);
    return sqlite3_close(db);
}
