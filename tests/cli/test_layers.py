"""A folder of src/ can include only the folders that it links."""

import json
import re
import subprocess
from pathlib import Path

import pytest

from program import BUILD


@pytest.mark.parametrize("layer, header, allowed", [
    ("results", "domain/outline.hpp", True), ("results", "norms/sums.hpp", False),
    ("mesh", "solution/placement.hpp", False), ("domain", "formats/sink.hpp", False)])
def test_includes_follow_the_links(layer, header, allowed):
    commands = json.loads((BUILD / "compile_commands.json").read_text())
    command = next(each["command"] for each in commands if f"/fsi_{layer}.dir/" in each["command"])
    Path("probe.cpp").write_text(f'#include "{header}"\n')
    result = subprocess.run(re.sub(" -o .*", " -E probe.cpp", command), shell=True,
                            capture_output=True, text=True)
    assert (result.returncode == 0) == allowed, result.stderr
    assert allowed or header in result.stderr
