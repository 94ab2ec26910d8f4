"""Draws the report's charts with Matplotlib."""

import textwrap
from typing import Any

import matplotlib.figure
import matplotlib.lines
import matplotlib.patches
import matplotlib.pyplot
import numpy

from ._library import InputError

_SHAPES = "os^Dv"
_DASHES = ("-", "--", ":", "-.")
_ACROSS = 3


def _literal(text: str) -> str:
    return text.replace("$", r"\$")


def _style(series: dict[str, Any]) -> dict[str, Any]:
    mark = series["mark"]
    line = {"line": _DASHES[series["dash"] % len(_DASHES)], "guide": "-"}
    line["curve"] = line["line"]
    shape = {"curve": "", "guide": "", "crosses": "x"}.get(mark, _SHAPES[series["shape"]])
    return {"color": series["colour"], "linestyle": line.get(mark, ""), "marker": shape,
            "markersize": 9 if mark == "published" else 5,
            "fillstyle": "none" if mark == "published" else "full"}


def _sample(series: dict[str, Any]) -> Any:
    if series["mark"] == "bars":
        return matplotlib.patches.Patch(color=series["colour"])
    return matplotlib.lines.Line2D([], [], **_style(series))


def _draw_series(axes: Any, series: dict[str, Any], in_rows: bool) -> None:
    x, y, low, high = numpy.array([p[:4] for p in series["points"]], dtype=float).reshape(-1, 4).T
    mark, colour = series["mark"], series["colour"]
    if mark == "bars":
        axes.barh(y, high - low, left=low, height=0.7, color=colour)
        return
    if mark == "line":
        axes.fill_between(x, low, high, color=colour, alpha=0.2, linewidth=0)
    if mark == "dots" and in_rows:
        axes.hlines(y, low, high, color=colour)
    elif mark == "dots":
        axes.vlines(x, low, high, color=colour)
    axes.plot(x, y, **_style(series))


def _draw_panel(axes: Any, chart: dict[str, Any], panel: dict[str, Any]) -> None:
    of_bars = panel["y"]["scale"] == "categories"
    for series in panel["series"]:
        _draw_series(axes, series, of_bars)
    for label in panel["labels"]:
        right, down = label["shift"]
        axes.annotate(_literal(label["text"]), label["at"], (0.7 * right, -0.7 * down),
                      textcoords="offset points", ha="center", va="center", fontsize="small")
    for name in "xy":
        axis = panel[name]
        ends = [axis["low"], axis["high"]][::-1 if name == "y" and of_bars else 1]
        note = "\n".join(["", *textwrap.wrap(chart["note"], 50)]) if name == "x" else ""
        axes.set(**{f"{name}scale": "log" if axis["scale"] == "log" else "linear",
                    f"{name}label": _literal(axis["label"] + note)})
        getattr(axes, f"set_{name}ticks")([tick["value"] for tick in axis["ticks"]],
                                          [_literal(tick["text"]) for tick in axis["ticks"]])
        axes.set(**{f"{name}lim": ends})
    axes.minorticks_off()
    axes.grid(alpha=0.3)
    axes.set_axisbelow(True)
    heading = [chart["title"], *textwrap.wrap(chart["subtitle"], 50),
               *textwrap.wrap(panel["name"], 50)]
    axes.set_title(_literal("\n".join(heading)), fontsize="medium")
    if chart["legend"] and panel is chart["panels"][0]:
        beside = {"loc": "upper left", "bbox_to_anchor": (1, 1)} if of_bars else {}
        axes.legend([_sample(series) for series in chart["legend"]],
                    [_literal(series["name"]) for series in chart["legend"]], fontsize="small",
                    **beside)


def draw(sections: list[dict[str, Any]], title: str) -> matplotlib.figure.Figure:
    ranking_first = sorted(sections, key=lambda section: bool(section["name"] != "leaderboard"))
    topics = [topic for section in ranking_first for topic in section["topics"] if topic["views"]]
    charts = [chart for topic in topics for view in topic["views"] for chart in view["charts"]]
    if not charts:
        raise InputError("the study has no chart: no run succeeded, or nothing varies")
    chosen = ([chart for chart in charts if title.lower() in chart["title"].lower()] if title
              else topics[0]["views"][0]["charts"])
    if not chosen:
        titles = "; ".join(dict.fromkeys(chart["title"] for chart in charts))
        raise InputError(f'no chart has "{title}" in its title; they are: {titles}')
    panels = [(chart, panel) for chart in chosen for panel in chart["panels"]]
    across = min(len(panels), _ACROSS)
    down = -(-len(panels) // across)
    figure = matplotlib.pyplot.figure(figsize=(4.6 * across, 3.8 * down), layout="constrained")
    for place, (chart, panel) in enumerate(panels, 1):
        _draw_panel(figure.add_subplot(down, across, place), chart, panel)
    if "inline" in matplotlib.get_backend():
        matplotlib.pyplot.close(figure)  # A notebook would show it twice.
    return figure
