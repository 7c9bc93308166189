#!/usr/bin/python3 -B
"""Runs Clang's warnings and clang-tidy on the sources that a CMake build folder lists.

Clang reads each file of src/ and apps/ alone, so that each must include those of our headers that
it uses. clang-tidy reads the units of the unity build, each of which includes a whole folder.
Most of their time would go to the same library headers, so these are precompiled.
"""

import argparse
import functools
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
# Clang 16 parses a third faster than 22. But clang-tidy 22 is the first that does not search the
# system headers, which takes earlier ones three times as long as all else.
CLANG_VERSION, TIDY_VERSION = 16, 22
COMMON_HEADERS = ["algorithm", "complex", "filesystem", "functional", "map", "memory", "string",
                  "vector", "fmt/format.h"]
# A source gets one of these only if it includes a header that starts with the key.
HEAVY_HEADERS = {"nlohmann/json.hpp": "nlohmann/json.hpp", "Eigen/": "Eigen/Core"}
# Half of a file's time goes to our own widely used headers. A file that needs none of those above
# gets the first of these that it includes anyway, so this hides no missing include.
OWN_HEADERS = ["run/run.hpp", "domain/domain.hpp", "formats/dataset.hpp", "solution/model.hpp",
               "mesh/mesh.hpp"]
COMMON_FLAGS = ["-std=c++20", "-Werror", "-Wno-unknown-warning-option"]


@dataclass(frozen=True)
class Source:
    path: Path
    flags: tuple[str, ...]

    def parts(self) -> list["Source"]:
        """Returns the files that a unit of the unity build includes, or else this file alone."""
        if self.path.parent.name != "Unity":
            return [self]
        return [Source(Path(name), self.flags) for name in included_names(self.path)]

    def lies_in(self, folders: list[Path]) -> bool:
        return any(part.path.is_relative_to(folder) for part in self.parts() for folder in folders)

    @functools.cached_property
    def heavy_headers(self) -> tuple[str, ...]:
        """Follows the includes through our own headers, to see what is worth precompiling."""
        folders = [Path(flag[2:]) for flag in self.flags if flag.startswith("-I")]
        names: set[str] = set()
        unread = [self.path]
        while unread:
            file = unread.pop()
            for name in set(included_names(file)) - names:
                names.add(name)
                unread += [folder / name for folder in (file.parent, *folders)
                           if (folder / name).is_file()]
        libraries = tuple(header for start, header in HEAVY_HEADERS.items()
                          if any(name.startswith(start) for name in names))
        own = tuple(header for header in OWN_HEADERS if header in names)
        return libraries if libraries or self.path.parent.name == "Unity" else own[:1]


@functools.cache
def included_names(file: Path) -> list[str]:
    return re.findall(r'^#include ["<](.+?)[">]', file.read_text(encoding="utf-8"), re.MULTILINE)


def read_units(build: Path) -> list[Source]:
    """Drops the flags that only shape the code, since a precompiled header must match them."""
    units = []
    for entry in json.loads((build / "compile_commands.json").read_text(encoding="utf-8")):
        words = shlex.split(entry["command"].replace(" -isystem ", " -isystem"))
        flags = [word for word in words if word.startswith(("-I", "-isystem", "-D", "-W"))]
        units.append(Source(Path(entry["file"]), tuple(flags)))
    return units


def passes(command: list[object]) -> bool:
    result = subprocess.run(list(map(str, command)), stdout=subprocess.PIPE,
                            stderr=subprocess.STDOUT, text=True)
    if result.returncode != 0:
        print(result.stdout or f"This failed: {command}", flush=True)
    return result.returncode == 0


@dataclass(frozen=True)
class Clang:
    """Makes the commands of one version, which can read only its own precompiled headers."""

    version: int
    scratch: Path

    def header(self, source: Source) -> Path:
        name = "+".join([str(self.version), *source.heavy_headers])
        return self.scratch / name.replace("/", "-")

    def precompile(self, sources: list[Source]) -> Iterator[list[object]]:
        for header, source in {self.header(source): source for source in sources}.items():
            header.write_text("".join(f'#include "{name}"\n'
                                      for name in (*COMMON_HEADERS, *source.heavy_headers)))
            yield [f"clang++-{self.version}", *COMMON_FLAGS, "-fpch-instantiate-templates",
                   *(flag for flag in source.flags if flag.startswith(("-isystem", "-I"))),
                   "-xc++-header", header, "-o", f"{header}.pch"]

    def flags(self, source: Source) -> list[str]:
        # Without NDEBUG, the conditions of assertions are checked too.
        return [*(flag for flag in source.flags if flag != "-DNDEBUG"), *COMMON_FLAGS,
                "-include-pch", f"{self.header(source)}.pch"]

    def check_syntax(self, source: Source) -> list[object]:
        return [f"clang++-{self.version}", "-fsyntax-only", *self.flags(source), source.path]

    def tidy(self, source: Source) -> list[object]:
        return [f"clang-tidy-{self.version}", "--quiet", f"--config-file={ROOT}/.clang-tidy",
                source.path, "--", *self.flags(source),
                f"--warning-suppression-mappings={ROOT}/scripts/clang-suppressions.txt"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="*", type=Path, default=[ROOT],
                        help="such as src/mesh (default: all)")
    parser.add_argument("--build", type=Path, default=ROOT / "build-lint",
                        help="a configured folder (default: the one of scripts/lint)")
    arguments = parser.parse_args()
    folders = [folder.resolve() for folder in arguments.folders]

    example = Source(ROOT / "examples/library/probe.cpp", (f"-I{ROOT}/include",))
    units = [unit for unit in (*read_units(arguments.build), example) if unit.lies_in(folders)]
    files = [part for unit in units for part in unit.parts()
             if part.lies_in([ROOT / "src", ROOT / "apps"])]
    if not units:
        parser.error("the build has no source in these folders")

    with (tempfile.TemporaryDirectory() as scratch,
          ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool):
        compiler, linter = Clang(CLANG_VERSION, Path(scratch)), Clang(TIDY_VERSION, Path(scratch))
        if not all(pool.map(passes, [*linter.precompile(units), *compiler.precompile(files)])):
            sys.exit(1)
        # The short jobs come last, so that no core waits long at the end.
        jobs = [*map(linter.tidy, units), *map(compiler.check_syntax, files)]
        failures = list(pool.map(passes, jobs)).count(False)
    print(f"clang-tidy read {len(units)} units and Clang {len(files)} files; {failures} failed.")
    sys.exit(failures > 0)


if __name__ == "__main__":
    main()
