import os
import tempfile

import pytest

from minregret.engine.caches import writable_cache


@pytest.fixture
def installed(tmp_path, monkeypatch):
    """Permissions do not bind root, so the install refuses files by a patch."""
    folder, create = tmp_path / "install", tempfile.TemporaryFile
    (folder / "v1/kernels").mkdir(parents=True)
    (folder / "v1/kernels/search.nbi").write_text("compiled")

    def read_only(dir):
        if dir.is_relative_to(folder):
            raise PermissionError(dir)
        return create(dir=dir)

    monkeypatch.setattr(tempfile, "TemporaryFile", read_only)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    monkeypatch.setenv("XDG_CACHE_HOME", str(folder / "home"))
    return folder


def test_a_writable_install_or_a_chosen_folder_is_used(tmp_path):
    assert writable_cache("v1", tmp_path) == tmp_path / "v1"
    assert writable_cache("v1", tmp_path, str(tmp_path / "own")) == tmp_path / "own/v1"


def test_only_the_kernels_of_this_version_are_copied_home(installed, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "home"))
    assert writable_cache("v1", installed) == tmp_path / "home/minregret/v1"
    assert (tmp_path / "home/minregret/v1/kernels/search.nbi").read_text() == "compiled"
    assert not any(writable_cache("v2", installed).iterdir())


@pytest.mark.skipif(not hasattr(os, "getuid"), reason="needs POSIX permissions")
def test_without_a_home_the_temporary_folder_must_be_private(installed, tmp_path):
    private = tmp_path / f"minregret-{os.getuid()}"
    assert writable_cache("v1", installed) == private / "v1"
    private.chmod(0o777)
    assert writable_cache("v1", installed) is None
