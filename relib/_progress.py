"""A progress bar that appears only when a computation turns out to be long."""

import time
from collections.abc import Iterator

PATIENCE = 2.0  # s


def blocks(total: int, size: int, unit: str = "samples") -> Iterator[int]:
    """Split `total` into blocks of at most `size`, and yield the length of each."""
    started = time.monotonic()
    bar = None
    try:
        for done in range(0, total, size):
            if bar is None and time.monotonic() - started > PATIENCE:
                from tqdm import tqdm  # here, so that `import relib` stays light

                bar = tqdm(total=total, initial=done, unit=f" {unit}", unit_scale=True, leave=False)
            length = min(size, total - done)
            yield length
            if bar is not None:
                bar.update(length)
    finally:
        if bar is not None:
            bar.close()
