import errno
import os
from pathlib import Path

import pytest

from mdgvrp_core.export.files import WriteError, check_folder, write_files


def contents(folder):
    return {path.name: path.is_file() and path.read_bytes() for path in folder.iterdir()}


def test_files_replace_their_namesakes_and_leave_the_rest(tmp_path):
    folder = tmp_path / "new" / "out"
    check_folder(folder)
    write_files(folder, {"a": b"old", "mine": b"mine"})
    write_files(folder, {"a": b"new", "b": b"new"})
    assert contents(folder) == {"a": b"new", "b": b"new", "mine": b"mine"}


def test_a_file_that_is_open_elsewhere_brings_all_the_old_ones_back(tmp_path, monkeypatch):
    write_files(tmp_path, {"a": b"old", "c": b"old"})
    rename = Path.replace

    def as_on_windows(source, target):
        if source.name == "c":
            raise PermissionError(errno.EACCES, "in use")
        return rename(source, target)

    monkeypatch.setattr(Path, "replace", as_on_windows)
    with pytest.raises(WriteError, match="open in another program"):
        write_files(tmp_path, dict.fromkeys("abc", b"new"))
    assert contents(tmp_path) == {"a": b"old", "c": b"old"}


def test_a_folder_in_a_files_place_is_left_alone(tmp_path):
    write_files(tmp_path / "a", {"precious": b"1"})
    with pytest.raises(WriteError, match="is a folder"):
        write_files(tmp_path, {"a": b"new"})
    assert contents(tmp_path / "a") == {"precious": b"1"}


def test_a_file_in_the_folders_place_is_named(tmp_path):
    (tmp_path / "out").write_text("mine")
    with pytest.raises(WriteError, match="a file, not a folder"):
        check_folder(tmp_path / "out")


def test_a_read_only_folder_is_found_by_the_check(tmp_path):
    tmp_path.chmod(0o500)
    if os.access(tmp_path, os.W_OK):
        pytest.skip("this user may write anywhere")
    with pytest.raises(WriteError, match="read-only"):
        check_folder(tmp_path)
