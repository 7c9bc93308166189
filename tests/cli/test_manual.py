"""The README's first screen runs as typed, and the manual's links lead somewhere."""

import os
import re
import subprocess
from pathlib import Path

import pytest

from program import BUILD, ROOT

FIRST_SCREEN = (ROOT / "README.md").read_text(encoding="utf-8").split("\n## ")[0]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def block(language):
    """The first screen's one code block in that language."""
    [text] = re.findall(rf"^```{language}\n(.*?)^```", FIRST_SCREEN, re.DOTALL | re.MULTILINE)
    return text


def type_into_checkout(commands):
    """Runs them in a stand-in for a built checkout, and returns their output.

    The real scripts would install packages, build, and start these tests again.
    """
    for name, target in (("cases", ROOT / "cases"), ("meshes", ROOT / "meshes"), ("build", BUILD)):
        Path(name).symlink_to(target)
    Path("scripts").mkdir()
    for name, body in (("run", 'exec build/bin/fsi-analytic "$@"'), ("test", "exit 0")):
        assert os.access(ROOT / "scripts" / name, os.X_OK)
        Path("scripts", name).write_text(f"#!/bin/sh\n{body}\n")
        Path("scripts", name).chmod(0o755)
    result = subprocess.run(["sh", "-ec", commands], capture_output=True, text=True, timeout=600)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def test_the_first_commands_write_the_file_that_they_name():
    type_into_checkout(block("sh"))
    assert "output/solution.pvd" in block("sh") and Path("output/solution.pvd").exists()


@pytest.mark.skipif(not (BUILD / "lib/fsi-analytic/mumps.so").exists(),
                    reason="built without MUMPS")
def test_the_first_study_prints_what_the_readme_shows():
    lines = block("console").replace("\\\n", "").splitlines()
    commands = [line.removeprefix("$ ") for line in lines if line.startswith("$ ")]
    shown = [line for line in lines if not line.startswith("$ ") and line != "..."]
    assert shown[-1].startswith("Verdict: PASSED")
    printed = type_into_checkout("\n".join(commands)).splitlines()
    assert [line for line in printed if line in shown] == shown
    assert Path("study/report.html").exists()


def prose(page):
    return re.sub(r"^```.*?^```", "", page.read_text(encoding="utf-8"),
                  flags=re.DOTALL | re.MULTILINE)


def links(page):
    """Each local link's file, and its anchor, which may be empty."""
    for name, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose(page)):
        yield (page.parent / name).resolve() if name else page, anchor


def anchors(page):
    """As GitHub and GitLab make them from the headings."""
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-")
            for heading in re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)}


def test_every_link_leads_to_a_file_and_a_heading():
    broken = [f"{page.name}: {target.name}#{anchor}"
              for page in PAGES for target, anchor in links(page)
              if not target.exists() or (anchor and anchor not in anchors(target))]
    assert broken == []


def test_the_readme_lists_every_page():
    assert set(PAGES[1:]) <= {target for target, _ in links(PAGES[0])}
