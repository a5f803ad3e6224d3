"""How the kernels of both halves are compiled and cached. They share no other package.

A kernel is a function that numba compiles. `decorators` marks it, `compiler` makes its machine
code, `cache` keeps that on disk, and `parallel` compiles all that a `dry_run` finds missing.
"""

from pisa_protocol.kernels.decorators import allocating_kernel, inline_kernel, kernel, wide

__all__ = ["allocating_kernel", "inline_kernel", "kernel", "wide"]
