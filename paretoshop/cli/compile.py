"""`paretoshop compile`."""

import time

import click


@click.command("compile")
def command() -> None:
    """Compile every method and selector now, on all cores.

    Other commands compile what they need on first use. After this one, none has to wait.
    """
    from paretoshop.compiling import compile_every_kernel

    began = time.perf_counter()
    if count := compile_every_kernel():
        click.echo(f"Compiled {count} kernels in {time.perf_counter() - began:.0f} s.")
    else:
        click.echo("Every kernel is compiled.")
