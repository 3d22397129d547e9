"""One function per chart: rows of a mart in, inline SVG out."""

from collections.abc import Sequence
from typing import Any

from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.dates import DateFormatter, date2num

from profit_targeting.report import wording
from profit_targeting.report.canvas import (
    AMBER,
    BLUE,
    GREEN,
    GREY,
    INK,
    SERIES,
    Row,
    bar_area,
    chart,
    column,
    plot_area,
    short_percent,
)

BAR = 0.34  # thickness, as a share of a row
BAND: dict[str, Any] = {"color": GREEN, "alpha": 0.15, "linewidth": 0}
ZERO: dict[str, Any] = {"color": GREY, "linewidth": 1}


@chart
def policies(rows: Sequence[Row]) -> Axes:
    axes = bar_area(
        [wording.policy(row["policy"]) for row in rows],
        [wording.amount(row["incremental_profit"]) for row in rows],
    )
    colours = [GREEN if row["policy"] == "analytical" else GREY for row in rows]
    _bars(axes, column(rows, "incremental_profit"), colours)
    _intervals(axes, rows)
    return axes


@chart
def profit_by_fraction(curve: Sequence[Row], rule: Sequence[Row]) -> Axes:
    axes = plot_area("Share of customers contacted", "Extra profit")
    axes.xaxis.set_major_formatter(short_percent)
    fractions = column(curve, "fraction_targeted")
    axes.axhline(0, **ZERO)
    axes.fill_between(fractions, column(curve, "lower"), column(curve, "upper"), **BAND)
    axes.plot(fractions, column(curve, "incremental_profit"), color=GREEN)
    _mark(axes, column(rule, "fraction_targeted"), column(rule, "incremental_profit"))
    return axes


@chart
def profit_by_budget(curve: Sequence[Row], today: Row) -> Axes:
    axes = plot_area("Budget", "Extra profit")
    measured = [point for point in curve if point["backtest_profit"] is not None]
    spend = column(measured, "spend")
    lower, upper = (column(measured, f"backtest_profit_{end}") for end in ("lower", "upper"))
    axes.axhline(0, **ZERO)
    axes.fill_between(spend, lower, upper, **BAND)
    axes.plot(spend, column(measured, "backtest_profit"), color=GREEN)
    axes.plot(column(curve, "spend"), column(curve, "expected_profit"), color=BLUE)
    _mark(axes, column([today], "expected_cost"), column([today], "backtest_profit"))
    return axes


@chart
def decision_plane(cells: Sequence[Row]) -> Axes:
    axes = plot_area("Chance of buying with the offer", "Extra revenue per customer")
    axes.xaxis.set_major_formatter(short_percent)
    fullest = max(column(cells, "candidates"))
    axes.scatter(
        column(cells, "p1"),
        column(cells, "tau"),
        s=[5 + 120 * (cell["candidates"] / fullest) ** 0.7 for cell in cells],
        c=column(cells, "recommended_share"),
        cmap=LinearSegmentedColormap.from_list("share", [GREY, GREEN]),
        vmin=0,
        vmax=1,
        alpha=0.85,
        linewidths=0,
    )
    boundary = sorted({cell["p1_step"]: cell for cell in cells}.items())
    points = [cell for _, cell in boundary]
    axes.plot(
        column(points, "boundary_p1"),
        column(points, "boundary_tau"),
        color=AMBER,
        marker="_" if len(points) == 1 else "",
        markersize=40,
    )
    return axes


@chart
def audience(rows: Sequence[Row]) -> Axes:
    axes = bar_area(
        [wording.outcome(row["outcome"]) for row in rows],
        [wording.count(row["candidates"]) for row in rows],
    )
    _bars(axes, column(rows, "candidates"), [GREEN if row["is_contact"] else GREY for row in rows])
    return axes


@chart
def drivers(rows: Sequence[Row]) -> Axes:
    axes = bar_area(
        [wording.words(row["feature"]) for row in rows],
        [wording.percent(row["importance"]) for row in rows],
    )
    _bars(axes, column(rows, "importance"), [BLUE] * len(rows))
    return axes


@chart
def effect_parts(offer: Row, offers: Sequence[Row]) -> Axes:
    labels = {
        "conversion_part": "From more people buying",
        "basket_part": "From a change in their baskets",
        "tau": "Together",
    }
    axes = bar_area(list(labels.values()), [wording.amount(offer[name]) for name in labels])
    _bars(axes, [offer[name] for name in labels], [BLUE, BLUE, GREEN])
    # All offers share one scale.
    axes.update_datalim([(other[name], 0) for other in offers for name in labels])
    axes.autoscale_view(scaley=False)
    return axes


@chart
def calibration(arms: Sequence[Sequence[Row]]) -> Axes:
    """The control's rows come first."""
    axes = plot_area("Predicted chance of buying", "Share that bought")
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(short_percent)
    for rows, colour in zip(arms, (INK, *SERIES), strict=False):
        axes.plot(
            column(rows, "predicted_conversion"),
            column(rows, "observed_conversion"),
            "o",
            color=colour,
            markersize=5,
            alpha=0.85,
        )
    _diagonal(axes)
    return axes


@chart
def effect_calibration(offers: Sequence[Sequence[Row]]) -> Axes:
    axes = plot_area("Predicted extra revenue", "Measured extra revenue")
    for rows, colour in zip(offers, SERIES, strict=False):
        predicted = column(rows, "predicted_effect")
        axes.vlines(
            predicted, column(rows, "lower"), column(rows, "upper"), colour, alpha=0.35, lw=1.5
        )
        axes.plot(predicted, column(rows, "measured_effect"), "o", color=colour, markersize=5)
    _diagonal(axes)
    return axes


@chart
def realised(days: Sequence[Row]) -> Axes:
    axes = plot_area("Day of the list", "Extra profit so far")
    dates = [date2num(day["run_date"]) for day in days]  # type: ignore[no-untyped-call]
    lower = column(days, "cumulative_realised_profit_lower")
    upper = column(days, "cumulative_realised_profit_upper")
    marker = "o" if len(days) < 15 else ""
    axes.axhline(0, **ZERO)
    axes.fill_between(dates, lower, upper, **BAND)
    if len(days) == 1:
        axes.vlines(dates, lower, upper, GREEN, alpha=0.15, linewidth=16)
    axes.plot(dates, column(days, "cumulative_expected_profit"), "--", color=BLUE, marker=marker)
    axes.plot(dates, column(days, "cumulative_realised_profit"), color=GREEN, marker=marker)
    axes.set_xticks(dates[:: (len(dates) + 3) // 4])
    axes.xaxis.set_major_formatter(DateFormatter("%d %b"))  # type: ignore[no-untyped-call]
    return axes


def _bars(axes: Axes, values: Sequence[float], colours: Sequence[str]) -> None:
    axes.use_sticky_edges = False
    axes.margins(x=0.005)
    axes.barh([row + 0.05 for row in range(len(values))], values, BAR, color=colours)
    if min(values, default=0) < 0:
        rows = range(len(values))
        axes.vlines(
            [0] * len(rows), [row - 0.2 for row in rows], [row + 0.3 for row in rows], INK, lw=0.6
        )


def _intervals(axes: Axes, rows: Sequence[Row]) -> None:
    positions = [row + 0.05 for row in range(len(rows))]
    axes.hlines(positions, column(rows, "lower"), column(rows, "upper"), INK, linewidth=1.2)
    for end in ("lower", "upper"):
        axes.plot(column(rows, end), positions, "|", color=INK, markersize=6)


def _mark(axes: Axes, x: Sequence[float], y: Sequence[float]) -> None:
    axes.plot(x, y, "o", color=AMBER, markersize=9, markeredgecolor="white")


def _diagonal(axes: Axes) -> None:
    ends = axes.dataLim.intervalx
    axes.plot(ends, ends, "--", zorder=1, **ZERO)
