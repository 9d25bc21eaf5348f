"""A progress bar that appears only when a computation turns out to be long."""

import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager

PATIENCE = 2.0  # s


@contextmanager
def progress(total: int, unit: str) -> Iterator[Callable[[int], None]]:
    """Gives a function to be told how much of the `total` is done."""
    started, bar = time.monotonic(), None

    def show(done: int) -> None:
        nonlocal bar
        if bar is not None:
            bar.update(done - bar.n)
        elif done < total and time.monotonic() - started > PATIENCE:
            from tqdm import tqdm  # here, so that `import relib` stays light

            look = {"unit": f" {unit}", "unit_scale": total > 1000, "leave": False}
            bar = bars.enter_context(tqdm(total=total, initial=done, **look))

    with ExitStack() as bars:
        yield show


def blocks(total: int, size: int, unit: str = "samples") -> Iterator[int]:
    """Split `total` into blocks of at most `size`, and yield the length of each."""
    with progress(total, unit) as show:
        for done in range(0, total, size):
            show(done)
            yield min(size, total - done)
