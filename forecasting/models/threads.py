"""Run several models at once."""

import os
from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import TypeVar

from threadpoolctl import ThreadpoolController

from forecasting.progress import Progress

Result = TypeVar("Result")


def side_by_side(jobs: Mapping[str, Callable[[Progress], Result]], progress: Progress) -> dict[str, Result]:
    """Run each on one thread, so that no result depends on the number of cores."""
    libraries = ThreadpoolController()
    done = dict.fromkeys(jobs, 0.0)

    def run(name: str) -> Result:
        def listen(fraction: float, message: str) -> None:
            done[name] = max(done[name], fraction)
            progress.report(sum(done.values()) / len(done))

        with libraries.limit(limits=1, user_api="openmp"):  # unlike the others, a limit per thread
            result = jobs[name](replace(progress, listener=listen, start=0, end=1))
        listen(1, "")
        return result

    with libraries.limit(limits=1), ThreadPoolExecutor(min(os.cpu_count() or 1, 4)) as pool:
        return dict(zip(jobs, pool.map(run, jobs), strict=True))
