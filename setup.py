import os
import sys

from Cython.Build import cythonize
from setuptools import Extension, setup

# No -march: the vector unit is chosen at run time. Without contraction, every path rounds alike.
FLAGS = [] if sys.platform == "win32" else ["-O3", "-g0", "-ffp-contract=off", "-fno-trapping-math", "-fno-math-errno"]
LIBRARIES = ["m"] if sys.platform == "linux" else []  # or exp and log resolve to their oldest, slower versions
KERNELS = "spacy_atomic_events/kernels"
SHARED = "spacy_atomic_events.kernels._shared"  # one copy of Cython's memoryviews, which is smaller and faster
UNCHECKED = dict.fromkeys(("boundscheck", "wraparound", "initializedcheck"), False)

setup(
    ext_modules=cythonize(
        [
            Extension("*", [f"{KERNELS}/*.pyx"], [KERNELS], extra_compile_args=FLAGS, libraries=LIBRARIES),
            Extension(SHARED, ["build/cython/_shared.c"], extra_compile_args=FLAGS),
        ],
        build_dir="build/cython",
        shared_utility_qualified_name=SHARED,
        compiler_directives={"language_level": 3, "cdivision": True, **UNCHECKED},
    ),
    options={"build_ext": {"parallel": os.cpu_count()}},
)
