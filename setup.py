import os
import sys

from Cython.Build import cythonize
from setuptools import Extension, setup

# No -march: the vector unit is chosen at run time. Without contraction, every path rounds alike.
FLAGS = [] if sys.platform == "win32" else ["-O3", "-g0", "-ffp-contract=off", "-fno-trapping-math", "-fno-math-errno"]
LIBRARIES = ["m"] if sys.platform == "linux" else []  # or exp and log resolve to their oldest, slower versions
KERNELS = "spacy_atomic_events/kernels"

setup(
    ext_modules=cythonize(
        [Extension("*", [f"{KERNELS}/*.pyx"], [KERNELS], extra_compile_args=FLAGS, libraries=LIBRARIES)],
        build_dir="build/cython",
        compiler_directives={
            "language_level": 3,
            "boundscheck": False,
            "wraparound": False,
            "cdivision": True,
            "initializedcheck": False,
        },
    ),
    options={"build_ext": {"parallel": os.cpu_count()}},
)
