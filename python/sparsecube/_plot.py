"""Draws the report's charts with Matplotlib."""

import textwrap
from typing import Any

import matplotlib.figure
import matplotlib.pyplot
import numpy

from ._library import InputError

_SHAPES = "os^Dv"
_ACROSS = 3


def _literal(text: str) -> str:
    return text.replace("$", r"\$")


def _draw_series(axes: Any, series: dict[str, Any]) -> Any:
    x, y, low, high = numpy.array([p[:4] for p in series["points"]], dtype=float).reshape(-1, 4).T
    mark, colour, shape = series["mark"], series["colour"], _SHAPES[series["shape"] % len(_SHAPES)]
    if mark == "bars":
        return axes.barh(y, high - low, left=low, height=0.7, color=colour)
    if mark == "line":
        axes.fill_between(x, low, high, color=colour, alpha=0.2, linewidth=0)
    if mark == "dots":
        axes.vlines(x, low, high, color=colour)
    style = {"line": shape + "-", "curve": "-", "guide": "--", "crosses": "x"}.get(mark, shape)
    return axes.plot(x, y, style, color=colour, markersize=9 if mark == "published" else 5,
                     fillstyle="none" if mark == "published" else "full")[0]


def _draw_chart(axes: Any, chart: dict[str, Any]) -> None:
    legend = {}
    of_bars = chart["y"]["scale"] == "categories"
    for series in chart["series"]:
        drawn = _draw_series(axes, series)
        if series["inLegend"] and series["name"]:
            legend[_literal(series["name"])] = drawn
    for name in "xy":
        axis = chart[name]
        ends = [axis["low"], axis["high"]][::-1 if name == "y" and of_bars else 1]
        note = f"\n{chart['note']}" if name == "x" and chart["note"] else ""
        axes.set(**{f"{name}scale": "log" if axis["scale"] == "log" else "linear",
                    f"{name}label": _literal(axis["label"] + note)})
        getattr(axes, f"set_{name}ticks")([tick["value"] for tick in axis["ticks"]],
                                          [_literal(tick["text"]) for tick in axis["ticks"]])
        axes.set(**{f"{name}lim": ends})
    axes.minorticks_off()
    axes.grid(alpha=0.3)
    axes.set_axisbelow(True)
    heading = [chart["title"], *textwrap.wrap(chart["subtitle"], 50)]
    axes.set_title(_literal("\n".join(heading)), fontsize="medium")
    if legend:
        beside = {"loc": "upper left", "bbox_to_anchor": (1, 1)} if of_bars else {}
        axes.legend(legend.values(), legend.keys(), fontsize="small", **beside)


def draw(sections: list[dict[str, Any]], title: str) -> matplotlib.figure.Figure:
    ranking_first = sorted(sections, key=lambda section: bool(section["name"] != "leaderboard"))
    topics = [topic for section in ranking_first for topic in section["topics"] if topic["views"]]
    charts = [chart for topic in topics for view in topic["views"] for chart in view["charts"]]
    if not charts:
        raise InputError("the study has no chart, since no run succeeded")
    chosen = ([chart for chart in charts if title.lower() in chart["title"].lower()] if title
              else topics[0]["views"][0]["charts"])
    if not chosen:
        titles = "; ".join(dict.fromkeys(chart["title"] for chart in charts))
        raise InputError(f'no chart has "{title}" in its title; they are: {titles}')
    across = min(len(chosen), _ACROSS)
    down = -(-len(chosen) // across)
    figure = matplotlib.pyplot.figure(figsize=(4.6 * across, 3.8 * down), layout="constrained")
    for place, chart in enumerate(chosen, 1):
        _draw_chart(figure.add_subplot(down, across, place), chart)
    if "inline" in matplotlib.get_backend():
        matplotlib.pyplot.close(figure)  # A notebook would show it twice.
    return figure
