"""Lets pip build the Python package: CMake builds the library alone, which needs no VTK."""

import os
import re
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).resolve().parent


class BuildWithCMake(build_ext):
    def run(self) -> None:
        self.spawn(["cmake", "-S", str(ROOT), "-B", self.build_temp, "-DFSI_ANALYTIC_PROGRAM=OFF",
                    "-DFSI_ANALYTIC_PYTHON_DIR=."])
        self.spawn(["cmake", "--build", self.build_temp, "--parallel", str(os.cpu_count() or 1)])
        self.spawn(["cmake", "--install", self.build_temp, "--component", "python",
                    "--prefix", os.path.abspath(self.build_lib)])


setup(version=re.findall(r"fsi_analytic VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0],
      packages=[], ext_modules=[Extension("fsi_analytic.libfsi_analytic", [])],
      cmdclass={"build_ext": BuildWithCMake}, options={"build": {"build_base": "build-python"}})
