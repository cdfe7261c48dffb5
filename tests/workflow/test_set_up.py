"""scripts/run names the cause where the locked packages cannot be installed."""

import platform
import runpy
import shutil
import sys

import pytest
from reference import ROOT

RUN = runpy.run_path(str(ROOT / "scripts/run"))


@pytest.mark.parametrize(
    ("system", "machine", "library", "cause"),
    [
        ("darwin", "x86_64", ("", ""), "Intel"),
        ("darwin", "arm64", ("", ""), None),
        ("linux", "x86_64", ("glibc", "2.17"), "this one has glibc 2.17"),
        ("linux", "x86_64", ("", ""), "another C library"),
        ("linux", "aarch64", ("glibc", "2.28"), None),
    ],
)
def test_an_unsupported_computer_is_named(monkeypatch, system, machine, library, cause):
    monkeypatch.setattr(sys, "platform", system)
    monkeypatch.setattr(platform, "machine", lambda: machine)
    monkeypatch.setattr(platform, "libc_ver", lambda: library)
    fault = RUN["platform_fault"]()
    assert cause in fault if cause else not fault


@pytest.mark.parametrize(
    ("installed", "chosen"),
    [
        (["python3.12", "python3.14", "cc"], "python3.12"),
        (["python3.14", "cc"], "python3.14"),
        (["python3.14"], None),
    ],
)
def test_a_python_that_needs_no_compiler_is_preferred(monkeypatch, installed, chosen):
    def has_version(python, oldest, newest):
        return oldest <= (3, int(python.partition(".")[2])) <= newest

    monkeypatch.delenv("CC", raising=False)
    monkeypatch.setattr(sys, "executable", "python3.14")
    monkeypatch.setattr(shutil, "which", lambda name: name if name in installed else None)
    monkeypatch.setitem(RUN["find_python"].__globals__, "has_version", has_version)
    if chosen:
        assert RUN["find_python"]() == chosen
    else:
        with pytest.raises(SystemExit, match="no C compiler.*immutables"):
            RUN["find_python"]()
