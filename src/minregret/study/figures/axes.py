"""Axis scales with plain decimal labels."""

from collections.abc import Collection

from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.ticker import LogLocator, NullLocator, StrMethodFormatter

AXIS = "The best known Z is the least of any run. The vertical axis is logarithmic above 1%."
DEVIATION_TICKS = (-100, -10, -1, 0, 1, 2, 5, 10, 20, 50, 100, 200, 500, 1000)


def logarithmic_x(axes: Axes, least: float, most: float) -> None:
    axes.set_xscale("log")
    axes.set_xlim(least, most)
    steps = (1.0,) if most / least > 300 else (1.0, 2.0, 5.0)
    axes.xaxis.set_major_locator(LogLocator(subs=steps, numticks=12))
    _plain_labels(axes.xaxis)


def deviation_y(axes: Axes, values: Collection[float]) -> None:
    """Linear up to 1% and logarithmic above, so that both 0 and outliers show."""
    axes.set_yscale("symlog", linthresh=1, linscale=0.4)
    top = max(2.0, 1.4 * max(values))
    bottom = min(-0.3, 1.4 * min(values))
    if top <= 2 * DEVIATION_TICKS[-1]:
        axes.set_yticks([tick for tick in DEVIATION_TICKS if bottom <= tick <= top])
    axes.set_ylim(bottom, top)
    _plain_labels(axes.yaxis)
    axes.set_ylabel("deviation from the best known Z (%)")
    axes.grid(axis="y")


def _plain_labels(axis: Axis) -> None:
    axis.set_major_formatter(StrMethodFormatter("{x:g}"))
    axis.set_minor_locator(NullLocator())
