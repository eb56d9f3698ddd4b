"""The ARM kernels, cross-compiled and run under emulation. This says nothing of their speed."""

import shutil
import subprocess
from pathlib import Path

import pytest

ARM_GCC, QEMU = "aarch64-linux-gnu-gcc", "qemu-aarch64"
PROGRAM = Path(__file__).with_name("paths.c")
KERNELS = Path(__file__).parents[2] / "spacy_atomic_events" / "kernels"
FLAGS = ["-O3", "-ffp-contract=off", "-fno-trapping-math", "-fno-math-errno"]  # those of setup.py

pytestmark = pytest.mark.skipif(
    not all(map(shutil.which, ("gcc", ARM_GCC, QEMU))),
    reason="needs Debian's gcc, gcc-aarch64-linux-gnu, libc6-dev-arm64-cross and qemu-user",
)


def build(folder, compiler, *flags):
    subprocess.run([compiler, *FLAGS, *flags, "-I", KERNELS, PROGRAM, "-o", folder / "paths"], check=True)
    return folder / "paths"


def hashes(*command):
    """Of all the layers' outputs, by the name of each path that ran."""
    return dict(map(str.split, subprocess.check_output(command, text=True).splitlines()))


@pytest.fixture(scope="module")
def wanted(tmp_path_factory):
    """What this machine's own paths all give."""
    [one] = set(hashes(build(tmp_path_factory.mktemp("native"), "gcc", "-O1")).values())
    return one


@pytest.fixture(scope="module")
def for_any_arm(tmp_path_factory):
    return build(tmp_path_factory.mktemp("arm"), ARM_GCC, "-static")


def test_a_cpu_with_dot_products_takes_neon_and_gives_the_same_bytes(for_any_arm, wanted):
    assert hashes(QEMU, "-cpu", "neoverse-n1", for_any_arm) == {"portable": wanted, "NEON": wanted}


def test_a_cpu_without_them_takes_the_portable_path(for_any_arm, wanted):
    assert hashes(QEMU, "-cpu", "cortex-a72", for_any_arm) == {"portable": wanted}


def test_a_compiler_that_takes_them_for_granted_as_apple_s_does(tmp_path, wanted):
    program = build(tmp_path, ARM_GCC, "-static", "-march=armv8.4-a")
    assert hashes(QEMU, "-cpu", "max", program) == {"portable": wanted, "NEON": wanted}
