import sys

import pytest

from program import BUILD

sys.path.insert(0, str(BUILD / "lib/python3/dist-packages"))


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
