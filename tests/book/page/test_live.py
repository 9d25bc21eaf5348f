import asyncio
import base64
import io
import re

import numpy as np
import pytest
from explorers import move_off_grid
from PIL import Image

from relib import ModelError
from relib_book.page import Slider, explore, figure, sliders
from relib_book.page._backdrop import Backdrop


@pytest.fixture
def live(monkeypatch):
    """Makes an explorer whose picture's title is what `title` returns for the values."""
    shown = []
    monkeypatch.setattr(sliders, "display", shown.append)

    def make(title=lambda x: repr(x), draw=None, **inputs):
        def titled(**values):
            words = title(**values)
            fig, ax = figure(height=1)
            ax.set_axis_off()
            ax.set_title(f"[{words}]")
            return fig

        explore(draw or titled, alt="A title.", **inputs)
        return shown[-1]

    yield make
    for explorer in shown:
        explorer.close()


def title(explorer):
    return re.search(r"\[(.*?)\]", explorer.picture.value)[1]


@pytest.mark.parametrize(
    ("slider", "dragged", "drawn"),
    [
        (Slider("x", range(30, 45)), 32.5, "32.5"),
        (Slider("x", [2, 4, 6, 10]), 7.0, "7"),
        (Slider("x", [0.0, 1.0]), 0.1 + 0.2, "0.3"),
        (Slider("x", [0, 10, 20], whole=True), 13, "13"),
        (Slider("x", [1, 10, 100], whole=True), 13.4, "13"),
        (Slider("x", [10, 1, 0.1]), 0.123456, "0.123"),
        (Slider("x", ["a", "b"]), "b", "&#x27;b&#x27;"),
        (Slider("x", [1, float("inf")]), "inf", "inf"),
    ],
)
def test_a_drag_reaches_any_value_of_its_kind(live, slider, dragged, drawn):
    explorer = live(x=slider)
    explorer.controls["x"].widgets[0].value = dragged
    assert title(explorer) == drawn


def test_a_typed_value_is_kept_when_the_handle_snaps_and_stays_in_range(live):
    explorer = live(x=Slider("x", range(30, 45)))
    handle, box = explorer.controls["x"].widgets
    box.value = 32.456
    assert handle.value == 32.456
    handle.value = 32.5
    assert title(explorer) == "32.456"
    box.value = 99
    assert title(explorer) == "44"


def test_a_function_that_needs_an_integer_or_a_listed_value_gets_one(live):
    explorer = live(
        lambda n, key, free: (len(range(n)), {0.1: 1, 0.4: 2}[key], free),
        n=Slider("n", [2, 10]),
        key=Slider("key", [0.1, 0.4]),
        free=Slider("free", [0, 1]),
    )
    for name, value in {"n": 6.7, "key": 0.3, "free": 0.25}.items():
        explorer.controls[name].source.value = value
    assert title(explorer) == "(7, 2, 0.25)"
    assert (
        "Drawn for n = 7, key = 0.4. The value asked for gives TypeError" in explorer.picture.value
    )


def test_an_error_replaces_the_picture_as_text(live):
    explorer = live(lambda x: {1: "one"}[x if x == 1 else "<b>"], x=Slider("x", [1, 2]))
    explorer.controls["x"].source.value = 2
    assert explorer.picture.value == "<pre>KeyError: &#x27;&lt;b&gt;&#x27;</pre>"


def test_a_burst_of_moves_draws_the_last(live):
    drawn = []
    explorer = live(lambda x: drawn.append(x), x=Slider("x", [0, 50]))

    async def drag():
        for value in range(1, 51):
            explorer.controls["x"].slider.value = value
        while drawn[-1] != 50:
            await asyncio.sleep(0.01)

    asyncio.run(asyncio.wait_for(drag(), 60))
    assert len(drawn) < 10


def test_a_whole_slider_needs_integers():
    with pytest.raises(ModelError, match="must be integers"):
        Slider("x", [1, 1.5], whole=True)


def test_moving_off_the_grid_raises_what_the_widget_would_hide(live):
    live(lambda x: "abc"[x], x=Slider("x", range(3), whole=True))
    assert move_off_grid() == 1
    live(lambda x: "abc"[x], x=Slider("x", range(3)))
    with pytest.raises(TypeError):
        move_off_grid()


def plot(x, change=lambda ax: None):
    fig, ax = figure(height=2)
    ax.fill_between([0, 1], x)
    ax.set(xlim=(0, 1), ylim=(0, 3), xlabel="time", ylabel="$y$", title="Area")
    ax.grid()
    change(ax)
    return fig


def pixels(explorer):
    data = base64.b64decode(re.search(r'base64,(.*?)"', explorer.picture.value)[1])
    return np.array(Image.open(io.BytesIO(data)).convert("L"), int)


def test_a_frame_on_the_shared_ticks_looks_like_one_drawn_whole(live):
    assert Backdrop(plot(1)).fits(plot(2))
    moved, whole = (live(draw=plot, x=Slider("x", [1, 2], default=start)) for start in (1, 2))
    moved.controls["x"].source.value = 2
    np.testing.assert_array_equal(pixels(moved), pixels(whole))


@pytest.mark.parametrize(
    "change",
    [
        lambda ax: ax.set_xlabel("place"),
        lambda ax: ax.set_ylim(0, 3.1),
        lambda ax: ax.set_xticks([0, 1], ["a", "b"]),
        lambda ax: ax.get_xticklabels()[2].set_color("red"),
        lambda ax: ax.grid(False),
    ],
)
def test_ticks_that_change_are_not_shared(change):
    assert not Backdrop(plot(1)).fits(plot(1, change))
