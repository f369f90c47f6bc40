import sqlite3
from contextlib import closing

import pytest

from grader.course import database as module
from grader.course.database import Database
from grader.errors import GraderError


def with_migration(monkeypatch, tmp_path, script):
    (tmp_path / "next.sql").write_text(script, "utf-8")
    monkeypatch.setattr(module, "MIGRATIONS", [*module.MIGRATIONS, tmp_path / "next.sql"])


@pytest.fixture
def path(tmp_path):
    with closing(Database(tmp_path / "course.db")) as database:
        database.set("kept", "yes")
    return tmp_path / "course.db"


def test_an_older_database_is_migrated_and_an_older_grader_then_refuses_it(path, tmp_path, monkeypatch):
    with monkeypatch.context() as newer:
        with_migration(newer, tmp_path, "CREATE TABLE notes (text);\nINSERT INTO notes VALUES ('a; b');\n")
        for _ in range(2):
            with closing(Database(path)) as database:
                assert database.setting("kept") == "yes" and len(database.rows("SELECT * FROM notes")) == 1
    with pytest.raises(GraderError, match="newer grader"):
        Database(path)


def test_a_migration_that_fails_changes_nothing(path, tmp_path, monkeypatch):
    with monkeypatch.context() as newer:
        with_migration(newer, tmp_path, "DELETE FROM settings;\nINSERT INTO nowhere VALUES (1);\n")
        with pytest.raises(GraderError, match="nowhere"):
            Database(path)
    with closing(Database(path)) as database:
        assert database.setting("kept") == "yes"


def test_a_damaged_file_gets_a_message_and_is_left_alone(tmp_path):
    (tmp_path / "course.db").write_bytes(b"not a database" * 100)
    with pytest.raises(GraderError, match="backup"):
        Database(tmp_path / "course.db")
    assert (tmp_path / "course.db").read_bytes() == b"not a database" * 100


def test_each_commit_waits_for_the_disk(path):
    with closing(Database(path)) as database:
        assert database.row("PRAGMA synchronous")[0] == 2  # FULL


def test_a_backup_holds_what_was_committed_and_never_overwrites(path, tmp_path):
    with closing(Database(path)) as database, database.transaction() as connection:
        connection.execute("INSERT INTO settings VALUES ('unfinished', '')")
        database.back_up(tmp_path / "copy.db")
        with pytest.raises(GraderError, match="already there"):
            database.back_up(tmp_path / "copy.db")
    with closing(sqlite3.connect(tmp_path / "copy.db")) as copy:
        assert copy.execute("SELECT name FROM settings").fetchall() == [("kept",)]
