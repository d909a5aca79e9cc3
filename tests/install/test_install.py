"""muxflow far from its checkout. `./dev installs` builds the packages, and then runs these."""

import os
import shutil
import subprocess
import sys

import pytest
from study import BUILD, ROOT

PACKAGES = BUILD / "packages"


def call(*words, **options):
    done = subprocess.run(words, capture_output=True, text=True, check=False, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def prefixes(tmp_path_factory):
    folder = tmp_path_factory.mktemp("installs")
    call("dpkg-deb", "--extract", *PACKAGES.glob("*.deb"), folder / "deb")
    call("tar", "--extract", "--file", *PACKAGES.glob("*.tar.gz"), "--directory", folder)
    call("cmake", "--install", BUILD, "--prefix", folder / "first")
    moved = (folder / "first").rename(folder / "moved elsewhere")
    call(sys.executable, "-m", "venv", folder / "venv")
    wheels = (BUILD / "wheels").glob("*.whl")
    call(folder / "venv" / "bin" / "pip", "install", "--no-compile", *wheels, "anndata==0.12.19")
    return {
        "venv": folder / "venv",
        "wheel": next(folder.glob("venv/lib/*/site-packages/muxflow")),
        "deb": folder / "deb" / "usr",
        "tarball": next(folder.glob("muxflow-*")),
        "moved": moved,
    }


@pytest.mark.parametrize("kind", ["deb", "tarball", "moved", "wheel"])
def test_each_install_runs_the_main_job_with_its_own_plugins(prefixes, kind, tmp_path):
    prefix = prefixes[kind]
    (tmp_path / "link").symlink_to(prefix / "bin" / "muxflow")
    study = prefix / "share" / "muxflow" / "pipelines" / "aucs.toml"
    traced = os.environ | {"LD_DEBUG": "files", "LD_DEBUG_OUTPUT": str(tmp_path / "trace")}
    call(tmp_path / "link", "run", study, cwd=tmp_path, env=traced)
    assert (
        f"{prefix}/lib/muxflow/plugins/versatility.so" in next(tmp_path.glob("trace*")).read_text()
    )
    call(BUILD / "bin" / "muxflow", "run", study, "--out", tmp_path / "built")
    scores = (tmp_path / "results" / "aucs" / "scores.csv").read_text()
    assert scores == (tmp_path / "built" / "scores.csv").read_text()
    assert not any(str(ROOT) in path.read_text() for path in prefix.rglob("*.cmake"))


def test_the_wheel_needs_no_library_but_those_of_c_and_cpp(prefixes):
    package = prefixes["wheel"]
    programs = [package / "bin" / "muxflow", package / "lib" / "muxflow" / "read-matlab"]
    for file in [*programs, *package.rglob("*.so")]:
        lines = call("ldd", file).splitlines()
        outside = {
            line.split(".")[0].strip()
            for line in lines
            if "=>" in line and str(package.parent) not in line
        }
        # HDF5 also takes the resolver, which is a part of glibc.
        extra = {"libresolv"} if file.name == "read-matlab" else set()
        assert outside <= {"libc", "libm", "libgcc_s", "libstdc++", "libz"} | extra
    assert any(package.parent.glob("muxflow-*.dist-info/licenses/libopenblas*"))
    assert (package / "py.typed").exists()


def test_the_wheel_runs_the_main_job_from_python_and_as_a_command(prefixes, tmp_path):
    tools = prefixes["venv"] / "bin"
    study = prefixes["wheel"] / "share" / "muxflow" / "pipelines" / "aucs.toml"
    script = "import muxflow, sys; print(len(muxflow.run(sys.argv[1])['rank']))"
    assert call(tools / "python", "-c", script, study, cwd=tmp_path) == "61\n"
    call(tools / "muxflow", "verify", "results/aucs", cwd=tmp_path)


DENSE_PAGERANK = """
import runpy, sys, numpy as np
cells = runpy.run_path(sys.argv[1])["cells"]
rna, protein = (cells.obsp[assay].toarray() for assay in ("rna", "protein"))
supra = np.block([[rna, np.eye(430)], [np.eye(430), protein]])
visits = np.linalg.solve(np.eye(860) - 0.85 * supra / supra.sum(0), np.ones(860))
summed = visits[:430] + visits[430:]
np.testing.assert_allclose(cells.obs["pagerank"], summed / summed.max(), atol=1e-7)
"""


def test_the_example_ranks_cells_as_a_dense_solve_does(prefixes, tmp_path):
    example = prefixes["wheel"] / "share" / "muxflow" / "pipelines" / "cells.py"
    printed = call(prefixes["venv"] / "bin" / "python", "-c", DENSE_PAGERANK, example, cwd=tmp_path)
    assert "430 nodes, 2 layers" in printed


def test_the_deb_names_what_it_needs():
    depends = call("dpkg-deb", "--field", *PACKAGES.glob("*.deb"), "Depends")
    for package in ("libarmadillo", "libarpack2", "libopenblas0", "libssl3", "libtbb12"):
        assert package in depends


@pytest.mark.parametrize(
    ("kind", "compiler"), [("deb", "g++"), ("moved", "clang++"), ("wheel", "g++")]
)
def test_a_new_plugin_builds_and_passes_its_tests(prefixes, kind, compiler, tmp_path):
    muxflow = prefixes[kind] / "bin" / "muxflow"
    call(muxflow, "plugin", "new", "mine", cwd=tmp_path)
    project = {"cwd": tmp_path / "mine"}
    options = [f"-DCMAKE_CXX_COMPILER={compiler}", "-DCMAKE_CXX_FLAGS=-Wall -Wextra -Werror"]
    call("cmake", "-G", "Ninja", "-S", ".", "-B", "build", *options, **project)
    call("cmake", "--build", "build", **project)
    assert "0 tests failed out of 3" in call("ctest", "--test-dir", "build", **project)
    assert "highest neighbours first" in call(
        muxflow, "run", "study.toml", "--plugin-path", "build", **project
    )
    needed = call("ldd", "build/mine.so", **project)
    assert not any(name in needed for name in ("boost", "armadillo", "tbb"))


def test_the_bundled_plugins_build_against_the_installed_sdk_alone(prefixes, tmp_path):
    for folder in ("plugins", "cmake"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    options = [f"-DCMAKE_PREFIX_PATH={prefixes['tarball']}", "-DCMAKE_UNITY_BUILD=ON"]
    call("cmake", "-G", "Ninja", "-S", "plugins", "-B", "build", *options, cwd=tmp_path)
    call("cmake", "--build", "build", "--parallel", "2", cwd=tmp_path)
    built = sorted(path.name for path in (tmp_path / "build").glob("*.so"))
    assert built == sorted(path.name for path in (BUILD / "lib/muxflow/plugins").glob("*.so"))
    muxflow = prefixes["tarball"] / "bin" / "muxflow"
    assert "none with faults" in call(muxflow, "plugin", "check", tmp_path / "build" / "global.so")


def test_a_project_in_c_alone_finds_the_package(prefixes, tmp_path):
    source = prefixes["tarball"] / "share" / "muxflow" / "examples" / "weight.c"
    (tmp_path / "CMakeLists.txt").write_text(
        "cmake_minimum_required(VERSION 3.20)\nproject(plain C)\nfind_package(muxflow REQUIRED)\n"
        f'muxflow_add_plugin(weight "{source}")\n'
    )
    call(
        "cmake",
        "-G",
        "Ninja",
        "-S",
        ".",
        "-B",
        "build",
        f"-DCMAKE_PREFIX_PATH={prefixes['tarball']}",
        cwd=tmp_path,
    )
    call("cmake", "--build", "build", cwd=tmp_path)
    call(
        prefixes["tarball"] / "bin" / "muxflow", "plugin", "check", tmp_path / "build" / "weight.so"
    )


def test_the_man_page_has_every_option(prefixes):
    page = (
        (prefixes["deb"] / "share" / "man" / "man1" / "muxflow.1").read_text().replace("\\-", "-")
    )
    words = call(prefixes["deb"] / "bin" / "muxflow", "run", "--help").split()
    assert [word for word in words if word.startswith("--") and word not in page] == []


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("ver", "verify"),
        ("plugin c", "check"),
        ("run a.toml --dr", "--dry-run"),
        ("run a.toml --executor s", "slurm"),
        ("ops versatility.pa", "versatility.pagerank"),
        ("run a", ""),
    ],
)
def test_bash_completes_commands_options_and_ops(prefixes, typed, offered):
    script = prefixes["deb"] / "share" / "bash-completion" / "completions" / "muxflow"
    ask = (
        'source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1));'
        '_muxflow "$1"; echo "${COMPREPLY[*]}"'
    )
    answer = call("bash", "-c", ask, script, prefixes["deb"] / "bin" / "muxflow", *typed.split())
    assert answer.strip() == offered
