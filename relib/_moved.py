"""Released import paths whose code now lives elsewhere, and the finder that keeps them working.

Nothing is imported until an old path is asked for. An old module is then the new one itself.
"""

import sys
from functools import partial
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

__all__: list[str] = []

MOVED = {
    "relib.examples": "relib_book.published",
    "relib.structures": "relib_book",
    "relib.teaching": "relib_book.page",
    "relib.loads.traffic": "relib_book.web.traffic",
    "relib.methods.analysis": "relib.methods.adaptive.analysis",
    "relib.methods.parallel": "relib.methods._limit_state.parallel",
    "relib.methods.search": "relib.methods._numerics.iterate",
    "relib.methods.updating": "relib.methods.adaptive.updating",
    "relib.probability.extremes": "relib.probability.distributions",
    "relib.examples.benchmarks": "relib_book.simulation.benchmarks",
    "relib.examples.comparison": "relib_book.published.comparison",
    "relib.examples.design": "relib_book.sizing.examples",
    "relib.examples.loads": "relib_book.piers.source",
    "relib.examples.other": "relib_book.published.other",
    "relib.examples.seismic": "relib_book.earthquake.source",
    "relib.examples.seismic_design": "relib_book.earthquake.design",
    "relib.examples.systems": "relib_book.systems.examples",
    "relib.examples.truss": "relib_book.truss.source",
    "relib.examples.truss_columns": "relib_book.truss.columns",
    "relib.examples.truss_cost": "relib_book.truss.cost",
    "relib.examples.truss_modes": "relib_book.truss.modes",
    "relib.examples.truss_plastic": "relib_book.truss.plastic",
    "relib.examples.updating": "relib_book.updating.examples",
    "relib.examples.wall": "relib_book.wall.source",
    "relib.examples.web": "relib_book.web.source",
    "relib.examples.web_bridge": "relib_book.web.bridge",
    "relib.examples.wind": "relib_book.wind.speeds",
    "relib.seismic.motions": "relib_book.earthquake.motions",
    "relib.seismic.records": "relib.files.records",
    "relib.seismic.records.reading": "relib.files.records.reading",
    "relib.seismic.records.record": "relib.files.records.record",
    "relib.structures.beam": "relib_book.earthquake.beam",
    "relib.structures.box": "relib_book.truss.box",
    "relib.structures.collapse": "relib_book.truss.collapse",
    "relib.structures.frame": "relib_book.earthquake.frame",
    "relib.structures.girder": "relib_book.web.girder",
    "relib.structures.pier": "relib_book.piers.mechanics",
    "relib.structures.plate": "relib_book.web.plate",
    "relib.structures.tower": "relib_book.earthquake.tower",
    "relib.structures.truss": "relib_book.truss.mechanics",
    "relib.structures.wall": "relib_book.wall.mechanics",
    "relib.structures.web": "relib_book.web.mechanics",
    "relib.teaching.answers": "relib_book.page.answers",
    "relib.teaching.design": "relib_book.sizing.figures",
    "relib.teaching.display": "relib_book.page.display",
    "relib.teaching.distributions": "relib_book.wind.figures",
    "relib.teaching.drafting": "relib_book.page.drafting",
    "relib.teaching.figures": "relib_book.page.figures",
    "relib.teaching.form": "relib_book.beam.figures",
    "relib.teaching.hanger": "relib_book.hanger.figures",
    "relib.teaching.inputs": "relib_book.page.inputs",
    "relib.teaching.loads": "relib_book.piers.figures",
    "relib.teaching.pulses": "relib_book.piers.pulses",
    "relib.teaching.seismic": "relib_book.earthquake.figures",
    "relib.teaching.simulation": "relib_book.simulation.figures",
    "relib.teaching.sliders": "relib_book.page.sliders",
    "relib.teaching.style": "relib_book.page.style",
    "relib.teaching.systems": "relib_book.systems.figures",
    "relib.teaching.truss": "relib_book.truss.figures",
    "relib.teaching.updating": "relib_book.updating.figures",
    "relib.teaching.vibration": "relib_book.earthquake.vibration",
    "relib.teaching.wall": "relib_book.wall.figures",
    "relib.teaching.web": "relib_book.web.figures",
}
# The modules of these went to several places, so no one new package can stand for them.
SCATTERED = ("relib.examples", "relib.structures", "relib.teaching")
# Released names that have left a package which is still here, and the module that now has each.
MOVED_NAMES = {
    "relib.loads.simulate_history": "relib_book.piers.history",
    "relib.seismic.stored_spectrum": "relib_book.earthquake.motions",
    "relib.seismic.synthetic_motions": "relib_book.earthquake.motions",
    "relib.seismic.time_history": "relib_book.earthquake.motions",
}


def moved_from(package: str, name: str) -> Any:
    """A module or a name that has left the `package`. It serves as that package's `__getattr__`."""
    path = f"{package}.{name}"
    if path in MOVED:
        return import_module(path)
    if path in MOVED_NAMES:
        return getattr(import_module(MOVED_NAMES[path]), name)
    raise AttributeError(f"module {package!r} has no attribute {name!r}")


moved_from_loads = partial(moved_from, "relib.loads")
moved_from_seismic = partial(moved_from, "relib.seismic")


class ScatteredPackage(ModuleType):
    """An old package: its modules come from the table, and its other names from its successor."""

    def __getattr__(self, name: str) -> Any:
        if f"{self.__name__}.{name}" in MOVED:
            return import_module(f"{self.__name__}.{name}")
        return getattr(import_module(MOVED[self.__name__]), name)

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *self.__all__})


class MovedFinder(MetaPathFinder, Loader):
    """Answers an import of an old path."""

    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        return ModuleSpec(name, self, is_package=name in SCATTERED) if name in MOVED else None

    def create_module(self, spec: ModuleSpec) -> ModuleType | None:
        return ScatteredPackage(spec.name) if spec.name in SCATTERED else None

    def exec_module(self, module: ModuleType) -> None:
        if module.__name__ not in SCATTERED:
            # Python hands the importer whatever `sys.modules` holds when this returns.
            sys.modules[module.__name__] = import_module(MOVED[module.__name__])


# First in line, so that a folder of stale bytecode at an old path is not taken for a package.
sys.meta_path.insert(0, MovedFinder())
