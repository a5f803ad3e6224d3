"""How the kernels of both halves are compiled and cached. They share no other package."""

from pisa_protocol.kernels.decorators import allocating_kernel, inline_kernel, kernel, wide

__all__ = ["allocating_kernel", "inline_kernel", "kernel", "wide"]
