"""An installed tree, used from each language, and the packages."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from oracle import Oracle
from program import BUILD, ROOT, TUBE

EXAMPLES = ROOT / "examples" / "library"


def call(*command, status=0, **variables):
    result = subprocess.run(list(map(str, command)), capture_output=True, text=True,
                            env={**os.environ, **{k: str(v) for k, v in variables.items()}})
    assert result.returncode == status, f"{command}\n{result.stdout}{result.stderr}"
    return result.stdout if status == 0 else result.stderr


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    """Moved after the installation, so that no path can be fixed in it."""
    folder = tmp_path_factory.mktemp("install")
    call("cmake", "--install", BUILD, "--prefix", folder / "first")
    return (folder / "first").rename(folder / "prefix")


def assert_probes(*command, **variables):
    oracle = Oracle(json.loads(TUBE.read_text()))
    fluid, solid = oracle.fields("fluid", 0.2, 0.5, 0.3), oracle.fields("solid", 0.8, 0.5, 0.3)
    expected = [fluid["velocity"], solid["pressure"], solid["stress_rr"], solid["stress_ar"]]
    found = call(*command, TUBE, **variables).split()
    assert list(map(float, found)) == pytest.approx(list(map(float, expected)), abs=1e-14)
    assert "nowhere.json" in call(*command, "nowhere.json", status=2, **variables)


def assert_works_alone(program):
    call(program, "init", "tube-aorta", "-o", "case.json")
    call(program, "mesh", "case.json", "-o", "mesh.vtu")
    call(program, "eval", "case.json", "mesh.vtu")
    assert Path("output/solution.pvd").exists()
    # Only the installed program that loads preCICE can tell that this library is missing.
    assert "preCICE 3 cannot be loaded: ./none.so" in call(
        program, "couple", "case.json", ROOT / "tests/data/precice/two-fluid-meshes.xml",
        "--play", "Wall", "--library", "./none.so", status=2)


def test_cpp_c_and_fortran_through_find_package(prefix):
    call("cmake", "-S", EXAMPLES, "-B", "build", f"-DCMAKE_PREFIX_PATH={prefix}",
         FFLAGS="-std=f2018 -Wall -Werror -fcheck=bounds", CFLAGS="-std=c99 -Wall -Werror")
    call("cmake", "--build", "build")
    for language in ("cpp", "c", "fortran"):
        assert_probes(f"build/probe_{language}")


def test_a_project_in_c_alone(prefix):
    Path("CMakeLists.txt").write_text(f"""cmake_minimum_required(VERSION 3.16)
        project(alone C)
        find_package(fsi_analytic REQUIRED)
        add_executable(probe "{EXAMPLES}/probe.c")
        target_link_libraries(probe fsi_analytic::fsi_analytic)""")
    call("cmake", "-S", ".", "-B", "build", f"-DCMAKE_PREFIX_PATH={prefix}")
    call("cmake", "--build", "build")
    assert_probes("build/probe")


def test_pkg_config(prefix):
    folder = next(prefix.rglob("fsi_analytic.pc")).parent
    flags = call("pkg-config", "--cflags", "--libs", "fsi_analytic", PKG_CONFIG_PATH=folder).split()
    call("cc", EXAMPLES / "probe.c", "-o", "probe", *flags)
    assert_probes("./probe", LD_LIBRARY_PATH=folder.parent)
    assert "vtk" not in call("ldd", "probe", LD_LIBRARY_PATH=folder.parent).lower()


def test_python_under_the_prefix(prefix):
    assert_probes(sys.executable, EXAMPLES / "probe.py",
                  PYTHONPATH=prefix / "lib/python3/dist-packages")


def test_the_installed_program_and_its_manual(prefix):
    assert_works_alone(prefix / "bin/fsi-analytic")
    call(prefix / "bin/fsi-analytic", "solve", "case.json", "--dry-run")
    for name in ("man/man1/fsi-analytic.1", "bash-completion/completions/fsi-analytic"):
        assert "converge" in (prefix / "share" / name).read_text()


def test_pip_from_the_source_distribution():
    shutil.copytree(ROOT, "source", ignore=shutil.ignore_patterns("build*", ".git", "output"))
    call(sys.executable, "-m", "build", "--sdist", "--no-isolation", "--outdir", ".", "source")
    shutil.rmtree("source")
    (archive,) = Path().glob("*.tar.gz")
    # The other tests use the optimised library, which takes twice as long to compile.
    call(sys.executable, "-m", "pip", "install", "--no-build-isolation", "--no-index", "--no-deps",
         "--target", "packages", archive, CMAKE_BUILD_TYPE="None")
    assert Path("packages/fsi_analytic/py.typed").exists()
    assert_probes(sys.executable, EXAMPLES / "probe.py", PYTHONPATH="packages")


@pytest.mark.skipif(not shutil.which("dpkg-shlibdeps"), reason="needs Debian's packaging tools")
def test_the_debian_package():
    call("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", Path.cwd())
    (package,) = Path().glob("fsi-analytic_*.deb")
    depends = call("dpkg-deb", "--field", package, "Depends")
    assert all(name in depends for name in
               ("libvtk9", "libtbb", "libfmt", "libdeflate", "libhdf5", "libnetcdf", "libpugixml"))
    assert "-dev" not in depends
    call("dpkg-deb", "--extract", package, "root")
    assert_works_alone("root/usr/bin/fsi-analytic")
