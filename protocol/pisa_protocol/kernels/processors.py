"""The processor for which kernels are compiled, and which portable kernels it can run."""

import platform
from functools import cache
from typing import NamedTuple

import llvmlite.binding as llvm
import numba


class Processor(NamedTuple):
    """LLVM's name of a processor, and the features that it has or lacks beyond that name's."""

    name: str
    features: str = ""


#: What x86-64 processors have had since about 2015, by LLVM's names.
_X86_64_V3 = """avx avx2 bmi bmi2 crc32 cx16 f16c fma lzcnt movbe popcnt sahf sse3 sse4.1 sse4.2
    ssse3 xsave"""


def portable_processor() -> Processor:
    """Return the processor for which a wheel's kernels are built on this architecture."""
    is_x86 = platform.machine().lower() in ("x86_64", "amd64")
    return Processor("x86-64-v3" if is_x86 else "generic")


@cache
def own_processor() -> Processor:
    """Return this machine's processor, or the one that numba's settings put in its place."""
    features = numba.config.CPU_FEATURES
    if features is None:
        try:
            features = llvm.get_host_cpu_features().flatten()
        except RuntimeError:  # LLVM cannot tell on every system
            features = ""
    return Processor(numba.config.CPU_NAME or llvm.get_host_cpu_name(), features)


@cache
def runs_portable_kernels() -> bool:
    """Tell whether the processor has every feature that a wheel's kernels may use."""
    if numba.config.CPU_NAME:  # the user wants code for that one
        return own_processor() == portable_processor()
    if portable_processor().name == "generic":
        return True
    features = own_processor().features.split(",")
    return numba.config.ENABLE_AVX and all(f"+{name}" in features for name in _X86_64_V3.split())
