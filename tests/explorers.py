"""Moving the live explorers of a notebook that has run in this process."""

import gc
import time

import ipywidgets

from relib_book.page._controls import Choice
from relib_book.page._live import Explorer


def move_off_grid():
    """Draw each open explorer once off its grid, and raise any error. Close and count them."""
    explorers = _take_explorers()
    for explorer in explorers:
        _draw(explorer, {name: _at(each, 0.637) for name, each in explorer.controls.items()})
    return len(explorers)


def redraw_times():
    """Each explorer's name, and the clock and CPU time of redraws on and off its grid."""
    found = []
    for explorer in _take_explorers():
        times = []
        for name, control in explorer.controls.items():
            listed = control.source.options if isinstance(control, Choice) else control.values
            for value in [*listed, *(_at(control, share) for share in (0.03, 0.41, 0.97, 0.637))]:
                clock, cpu = time.perf_counter(), time.process_time()
                _draw(explorer, {name: value})
                times.append((time.perf_counter() - clock, time.process_time() - cpu))
        found.append((" and ".join(explorer.controls), times))
    return found


def _take_explorers():
    """The open explorers, closed so that they are found once and no longer hide errors."""
    explorers = [each for each in gc.get_objects() if type(each) is Explorer and each.comm]
    for explorer in explorers:
        explorer.close()
        for control in explorer.controls.values():
            control.source.unobserve(explorer._moved, "value")
    return explorers


def _at(control, share):
    """The value at a share of a slider's travel."""
    if isinstance(control, Choice):
        return control.source.options[round(share * (len(control.values) - 1))]
    slider = control.slider
    place = slider.min + share * (slider.max - slider.min)
    return 10**place if isinstance(slider, ipywidgets.FloatLogSlider) else place


def _draw(explorer, moves):
    for name, value in moves.items():
        explorer.controls[name].source.value = value
    asked = {name: control.readings()[0] for name, control in explorer.controls.items()}
    explorer.picture.value = explorer.tag(asked)
