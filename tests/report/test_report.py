"""The report as a browser shows it."""

import re
from datetime import date, timedelta

import pyarrow.parquet as pq
import pytest

from profit_targeting import report

RUN_DATE = date(2026, 3, 2)
PHONE, DESKTOP = 360, 1280

# Text that is too small, lies outside its card or the page, or overlaps other text in a chart.
UNREADABLE = """() => {
    const faults = [];
    const page = document.documentElement;
    if (page.scrollWidth > page.clientWidth) faults.push('the page scrolls sideways');
    for (const svg of document.querySelectorAll('svg')) {
        const card = svg.closest('.card').getBoundingClientRect();
        const seen = [];
        for (const text of svg.querySelectorAll('text')) {
            const box = text.getBoundingClientRect();
            const size = parseFloat(getComputedStyle(text).fontSize) * svg.getScreenCTM().a;
            const overlaps = seen.some(other => box.left < other.right && other.left < box.right
                && box.top < other.bottom - 2 && other.top < box.bottom - 2);
            if (size < 10 || overlaps || box.left < card.left || box.right > card.right)
                faults.push(text.textContent);
            seen.push(box);
        }
    }
    return faults;
}"""


@pytest.fixture
def marts(demo_build):
    return {
        mart: pq.read_table(demo_build.exports / f"{mart}.parquet").to_pylist()
        for mart in report.MARTS
    }


@pytest.fixture
def show(open_page, tmp_path):
    def shown(marts, width=DESKTOP):
        path = tmp_path / "report.html"
        path.write_text(report.render(marts, RUN_DATE, 1, is_demo=False), encoding="utf-8")
        return open_page(path, width)

    return shown


def numbers(text):
    return [float(found.replace(",", "")) for found in re.findall(r"-?\d[\d,]*\.?\d*", text)]


def as_rounded(values):
    return [pytest.approx(value, abs=0.5 if abs(value) >= 100 else 0.005) for value in values]


def table_numbers(page, name):
    rows = page.locator(f"[data-table={name}] tbody tr").all()
    return {
        row.locator("th").text_content(): numbers(" ".join(row.locator("td").all_text_contents()))
        for row in rows
    }


@pytest.mark.parametrize("width", [PHONE, DESKTOP])
@pytest.mark.parametrize("build", ["demo_build", "prepared_build"])
def test_the_page_is_silent_and_readable(open_page, request, build, width):
    page = open_page(request.getfixturevalue(build).exports / "report.html", width)

    for section in ("policies", "money", "who", "plane", "effects", "calibration"):
        assert page.locator(f"#{section} svg").first.is_visible(), section
    assert page.evaluate(UNREADABLE) == []


def test_the_figures_equal_the_tables(open_page, demo_build):
    page = open_page(demo_build.exports / "report.html")
    total = demo_build.table("targeting__profit_summary").iloc[0]
    profit = ["backtest_profit", "backtest_profit_lower", "backtest_profit_upper"]

    contacts = len(demo_build.table("targeting__target_list"))
    assert numbers(page.locator("h1").inner_text()) == [contacts]
    assert numbers(page.locator(".figures").inner_text()) == as_rounded(
        [
            *(total.expected_cost, 90, total.spend_lower, total.spend_upper),
            *(total.backtest_profit, 95, *total[profit[1:]]),
            total.expected_profit,
        ]
    )
    assert table_numbers(page, "offers") == {
        offer.arm: as_rounded(offer[["contacts", "expected_cost", *profit, "expected_profit"]])
        for _, offer in demo_build.table("targeting__profit_report").iterrows()
    }
    policies = demo_build.query(
        """select cost, incremental_profit, lower, upper from targeting__policy_comparison
        where is_in_use order by incremental_profit desc, policy"""
    )
    shown = [row[1:] for row in table_numbers(page, "policies").values()]
    assert shown == [as_rounded(row) for row in policies.to_numpy()]


def test_the_page_holds_no_id(demo_build):
    ids = demo_build.query(
        "select customer_id from targeting__decisions union"
        " select customer_id from targeting__campaign_log"
    )
    html = (demo_build.exports / "report.html").read_text()
    assert len(ids) > 1000
    assert not set(ids.customer_id) & set(re.findall(r"[\w-]+", html))


def test_users_text_stays_text(show, marts):
    text = "<script>x</script> $5^{ off $ {{ 1 }} & 顧客"
    for rows in marts.values():
        for row in rows:
            for name in {"arm", "feature", "segment", "message"} & row.keys():
                row[name] = row[name] and f"{text} {row[name]} {'W' * 80}"
    marts["health"][0]["status"] = "warn"

    page = show(marts, PHONE)

    assert page.locator("script").count() == 0
    for place in ("#answer", "#plane", "#calibration", "[data-table=segments]", "#health"):
        assert text in page.locator(place).first.text_content(), place
    assert text[:25] in page.locator("#drivers svg").first.text_content()
    assert page.evaluate(UNREADABLE) == []


def test_in_a_cold_start_each_empty_section_says_why(show, marts):
    for name in set(marts) - {"audience", "health", "profit_report", "profit_summary"}:
        marts[name] = []
    for row in marts["profit_report"] + marts["profit_summary"]:
        row.update({name: None for name in row if "profit" in name or "spend" in name})

    page = show(marts)

    assert "chosen at random" in page.locator("h1").inner_text()
    for section in ("policies", "money", "plane", "drivers", "effects", "calibration"):
        assert "no model yet" in page.locator(f"#{section} .nothing").first.inner_text()
    assert not re.search(r"\b(None|nan)\b", page.locator("body").inner_text())


@pytest.mark.parametrize(
    ("lower", "profit", "upper", "verdict"),
    [
        (100, 200, 300, "earn about 200. A gain is very likely"),
        (-100, 200, 500, "earn about 200. A gain is not certain"),
        (-300, -200, -100, "lose about 200. A loss is very likely"),
    ],
)
def test_the_verdict_follows_the_interval(show, marts, lower, profit, upper, verdict):
    summary = marts["profit_summary"][0]
    summary.update(backtest_profit=profit, backtest_profit_lower=lower, backtest_profit_upper=upper)
    few = {name: [] for name in marts} | {
        name: marts[name] for name in ("audience", "policy_comparison", "profit_summary")
    }
    assert verdict in show(few).locator(".verdict").inner_text()


@pytest.mark.parametrize("days", [1, 40])
def test_realised_profit_is_drawn_once_lists_have_matured(show, marts, days):
    today = marts["profit_summary"][0]
    marts["profit_summary"] += [
        today
        | {
            "run_date": RUN_DATE - timedelta(days=days + 7 - day),
            "realised_profit": 500.0,
            "cumulative_realised_cost": 300.0 * day,
            "cumulative_realised_profit": 500.0 * day,
            "cumulative_realised_profit_lower": 100.0 * day,
            "cumulative_realised_profit_upper": 900.0 * day,
            "cumulative_expected_profit": 600.0 * day,
        }
        for day in range(1, days + 1)
    ]

    page = show(marts, PHONE)

    assert page.locator("#money svg").count() == 2
    shown = page.locator("[data-figure=cumulative_realised_profit]").inner_text()
    assert numbers(shown) == [500 * days]
    assert page.evaluate(UNREADABLE) == []


def verdict_of(marts, health=(), **today):
    summary = [row | today for row in marts["profit_summary"]]
    changed = {"profit_summary": summary, "health": [*marts["health"], *health]}
    return report.render(marts | changed, RUN_DATE, 1, is_demo=False).partition("</header>")[0]


def test_a_gain_is_very_likely_only_when_it_is_final(marts):
    pulled = {"check_name": "pulled_forward", "status": "warn", "message": "Taken back."}
    assert "very likely" in verdict_of(marts)
    for verdict, words in [
        (verdict_of(marts, is_backtest_provisional=True), "provisional"),
        (verdict_of(marts, [pulled]), "targeting_attribution_days"),
        (verdict_of(marts, [pulled | {"check_name": "unplaced_refunds"}]), "could not be placed"),
        (verdict_of(marts, fixed_cost=1e6), "a loss after fixed costs"),
    ]:
        assert "very likely" not in verdict
        assert words in verdict


def test_the_headline_shows_the_uncapped_figure_and_what_was_assumed(marts):
    note = {"check_name": "undated", "status": "ok", "message": "One split is assumed."}
    assert "uncapped" not in verdict_of(marts)
    verdict = verdict_of(marts, [note], uncapped_backtest_profit=-9672.0)
    assert "-9,672" in verdict
    assert note["message"] in verdict


def test_a_list_of_random_contacts_is_called_exploration(marts):
    audience = [row for row in marts["audience"] if row["outcome"] != "targeted"]
    assert "nothing but exploration" not in verdict_of(marts)
    assert "nothing but exploration" in verdict_of(marts | {"audience": audience})


def test_the_ids_in_a_warning_stay_off_the_page(marts):
    message = "The largest: 30000.00 [order o]1, customer ann], 9000.00 [customer bob]. Go on."
    health = [{"check_name": "large_orders", "status": "warn", "message": message}]
    page = report.render(marts | {"health": health}, RUN_DATE, 1, is_demo=False)
    assert "The largest: 30000.00, 9000.00. Go on." in page
