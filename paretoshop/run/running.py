"""One run from start to end: drive the pair, watch it, and keep what it found whatever happens."""

import logging
from collections.abc import Callable
from contextlib import ExitStack
from functools import partial
from pathlib import Path

from jssp_instances.model.shop import Shop
from jssp_variator.snapshot import Snapshot
from jssp_variator.variator import ShopVariator
from jssp_variator.warm_up import warm_up
from paretoshop.errors import EarlyEnd, RunError, SelectorError, as_early_end
from paretoshop.launcher import Pair
from paretoshop.report.notes import log_notes
from paretoshop.report.writing import write_reports
from paretoshop.result import RESULT_FILE, Result
from paretoshop.run.callback import CallbackWatcher
from paretoshop.run.checked import checked_result
from paretoshop.run.checkpoint import earlier_result, load_checkpoint, with_front_of
from paretoshop.run.interrupts import interrupts_held
from paretoshop.run.options import Options
from paretoshop.run.pins import refuse_impossible_pins
from paretoshop.run.saving import RunSaver
from paretoshop.run.spec import RunSpec, specify_run, warn_of_idle_settings
from paretoshop.storage import CHECKPOINT

Watcher = Callable[[ShopVariator], None]

_logger = logging.getLogger("paretoshop")


def run(
    shop: Shop, options: Options, pair: Pair, folder: Path | None, *, resume: bool, progress: bool
) -> Result:
    """Search a shop. A `RunError` or `Interrupted` carries the front so far, which is saved too."""
    spec = specify_run(shop, options).breaking_ties()
    resumed = None
    earlier = None
    if folder and resume:
        resumed, seed = load_checkpoint(folder / CHECKPOINT, shop, spec.params)
        if options.seed is None:
            spec = spec.seeded(seed)
        if earlier := earlier_result(folder, shop, spec.params):
            resumed = with_front_of(earlier, resumed)
    log_notes(shop)
    warn_of_idle_settings(options, spec)
    output = RunSaver(folder, shop, spec.params) if folder else None
    watchers: list[Watcher] = [output.checkpoint_if_due] if output else []
    if spec.callback:
        watchers.append(CallbackWatcher(spec.callback, shop, spec.objectives))
    variator, stop = _search(shop, spec, pair, resumed, watchers, progress)
    if stop and (variator.miss or not len(variator.archive.values)):
        raise stop
    return _conclude(partial(checked_result, shop, spec, variator, earlier), variator, output, stop)


def _conclude(
    check: Callable[[], Result],
    variator: ShopVariator,
    output: RunSaver | None,
    stop: EarlyEnd | None,
) -> Result:
    """Check and save the front. Return it, or hand it to whatever ended the run early."""
    result, has_reports = None, False
    try:
        with interrupts_held():
            result = check()
            if output:
                output.save(variator, result)
        if output:
            write_reports(result, output.folder, hurried=stop is not None)
            has_reports = True
        if not stop:
            return result
    except (RunError, KeyboardInterrupt) as error:
        if isinstance(stop, SelectorError):
            _logger.warning("%s", stop)
        stop = as_early_end(error)
    if output and output.has_checkpoint:
        _logger.info("%s", _what_is_saved(output, has_reports))
    stop.result = result
    raise stop


def _what_is_saved(output: RunSaver, has_reports: bool) -> str:
    if has_reports:
        return f"The run is saved in {output.folder}, and --resume carries on."
    remedy = "--resume --generations 0 writes the rest."
    if output.has_result:
        return f"{output.folder} has the result, but not all of its reports. {remedy}"
    if (output.folder / RESULT_FILE).exists():
        return f"{output.folder} still has the earlier plan, and this run's checkpoint. {remedy}"
    return f"{output.folder} has only this run's checkpoint. {remedy}"


def _search(
    shop: Shop,
    spec: RunSpec,
    pair: Pair,
    resumed: Snapshot | None,
    watchers: list[Watcher],
    progress: bool,
) -> tuple[ShopVariator, EarlyEnd | None]:
    def pulse(variator: ShopVariator) -> None:
        pair.check()
        for watcher in watchers:
            watcher(variator)

    if progress:
        from paretoshop.run.progress import compiling_bar, progress_bar

        with compiling_bar(pair.check) as show:
            warm_up(shop, spec.params, show)
    else:
        warm_up(shop, spec.params, lambda share: pair.check())
    refuse_impossible_pins(shop)
    variator = ShopVariator(shop, spec.params, pulse, resumed)
    with ExitStack() as resources:
        resources.callback(variator.finish)
        if progress:
            watchers.append(resources.enter_context(progress_bar()))
        try:
            pair.run(variator, spec.sizes, spec.params.seed)
            variator.break_ties()
        except (RunError, KeyboardInterrupt) as error:
            return variator, as_early_end(error)
    return variator, None
