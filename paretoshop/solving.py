"""`solve`: the way in."""

import os
from collections.abc import Mapping, Sequence
from contextlib import nullcontext

from jssp_instances.formats.reading import read
from jssp_instances.model.shop import Shop
from paretoshop.launcher import Pair
from paretoshop.report.folder import refuse_replacing
from paretoshop.result import Result
from paretoshop.run.options import Options, check_progress
from paretoshop.storage import locked_folder, out_folder


def solve(
    shop: Shop | str | os.PathLike[str],
    *,
    objectives: str | Sequence[str] | None = None,
    method: str = "memetic",
    local_search: str | None = None,
    selector: str | None = None,
    selector_command: str | os.PathLike[str] | None = None,
    selector_params: str | os.PathLike[str] | None = None,
    time: float | None = None,
    generations: int | None = None,
    population: int | None = None,
    seed: int | None = None,
    threads: int | None = None,
    stall_timeout: float = 300,
    settings: Mapping[str, object] | None = None,
    out: str | os.PathLike[str] | None = None,
    resume: bool = False,
    overwrite: bool = False,
    progress: bool = False,
    evaluations: int | None = None,
) -> Result:
    """Find a shop's Pareto front. This process is the variator; the selector runs in another.

    The keywords are the command's flags (docs/solving.md#solve).

    Parameters
    ----------
    shop
        A `Shop`, or a file or classic name to `read`.
    objectives
        Names, as a sequence or joined by commas. By default the method's.
    method, local_search, selector, population
        A method by name, and what to use in place of its own choices.
    selector_command, selector_params
        A PISA selector program, and the parameter file for it or for a built-in selector.
    time, generations, evaluations
        Limits that replace the method's stopping rule: seconds of search, generations bred, and
        individuals made. Without either count, the search also ends once its front is proven.
    seed
        Drawn at random by default. With a count and no `time`, it decides the result.
    threads
        By default, one for each core.
    stall_timeout
        The longest that one selection may take, in seconds.
    settings
        The method's other settings (docs/methods.md#settings), such as ``{"crossover-rate": 0.8}``.
    out, resume, overwrite
        A folder for checkpoints, the result and its report; and whether to carry on from what it
        holds, or to replace that.
    progress
        Whether to show a progress bar in a terminal or notebook.

    Returns
    -------
    Result
        The front, with every schedule checked.

    Raises
    ------
    InputError
        If the shop or an argument is wrong.
    RunError, Interrupted
        If the run fails or is interrupted. The `result` attribute holds the front so far, if any.
    """
    check_progress(progress)
    options = Options(
        objectives=objectives,
        method=method,
        local_search=local_search,
        selector=selector,
        selector_command=selector_command,
        selector_params=selector_params,
        time=time,
        generations=generations,
        evaluations=evaluations,
        population=population,
        seed=seed,
        threads=threads,
        stall_timeout=stall_timeout,
        settings=settings or {},
    )
    folder = out_folder(out, resume=resume, overwrite=overwrite)
    if not isinstance(shop, Shop):
        refuse_replacing(shop, folder)
        shop = read(shop)
    with (
        locked_folder(folder) if folder else nullcontext(),
        Pair(options.chosen_selector, stall_timeout) as pair,
    ):
        # Imported only now, so that the two processes load numba side by side.
        from paretoshop.run.running import run
        from paretoshop.run.saving import check_folder

        if folder:
            check_folder(folder, resume=resume, overwrite=overwrite)
        return run(shop, options, pair, folder, resume=resume, progress=progress)
