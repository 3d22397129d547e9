"""Two currencies are never added up."""

import numpy as np
import pandas as pd
import pytest

from tests.events.order_models import COLUMNS, Shop, from_events, from_files, order_table
from tests.support.warehouse import Warehouse

YEN = {"currency": "usd", "currency_rates": {"jpy": 0.0067}}
ORDERS = order_table(
    [
        ("1", "a", 1, 100, "USD", 10), ("2", "a", 1, 20, None, 0), ("3", "a", 1, 5, "usd", 0),
        ("4", "b", 1, 15_000, "JPY", 1000), ("4", "b", 5, -5000, None, None),
    ],
    [*COLUMNS, "currency", "discount"],
)  # fmt: skip
PURCHASES = [
    ("purchase", "euros", None, 1, "T1", 80, "EUR", 100),
    ("purchase", "yen", None, 2, "T2", 15_000, "JPY", 100),
    ("refund", "yen", None, 9, "T2", -7500, "JPY", -47),
    ("purchase", "later_euros", None, 3, "T3", 80, "EUR", 90),
]


def fitted_money(shop):
    return shop.engine.sql(f"select {shop.fitted_money()}").fetchall()[0][0]


@pytest.mark.parametrize("column", ["currency", "targeting_currency"])
def test_rates_convert_values_discounts_and_refunds(tmp_path, column):
    shop = from_files(tmp_path, ORDERS.rename(columns={"currency": column}), **YEN)
    assert shop.kept() == {"a": 125, "b": 67}
    assert shop.query("from stg_targeting__orders where order_id = '4'").discount.max() == 6.7
    assert (shop.finding("mixed_currencies"), fitted_money(shop)) == (None, None)


def test_without_a_rate_the_check_fails_and_the_fit_is_marked(tmp_path):
    shop = from_files(tmp_path, ORDERS[:4])
    assert shop.kept() == {"a": 125, "b": None}
    assert "JPY (1), USD (2)" in shop.finding("mixed_currencies")
    assert fitted_money(shop) == "unconverted"


@pytest.mark.parametrize(
    ("marks", "settings", "total"),
    [
        (["JPY", "JPY"], {}, 300),
        (["€", "EUR"], {}, 300),
        (["$", "CAD"], {"currency": "CAD"}, 300),
        (["$", "€"], {"currency": "EUR", "currency_rates": {"USD": 0.5}}, 250),
        (["$", "USD"], {"currency": "CAD", "currency_rates": {"USD": 1.5}}, 400),
        (["JPY", "JPY"], {"currency": "USD"}, None),
        (["$", "€"], {}, None),
    ],
)
def test_one_currency_needs_no_var_and_a_symbol_is_worked_out(tmp_path, marks, settings, total):
    table = order_table([("1", "a", 1, 100), ("2", "a", 1, 200)]).assign(currency=marks)
    shop = from_files(tmp_path, table, **settings)
    assert (shop.finding("mixed_currencies") is None) == (total is not None)
    assert total is None or shop.kept() == {"a": total}


@pytest.mark.parametrize(
    ("settings", "kept", "said"),
    [
        ({}, [100, 50, 90], "taken as USD too"),
        ({"currency": "EUR"}, [80, 40, 80], "at the rate of your first order in EUR"),
        ({"currency": "EUR", "currency_rates": {"USD": 0.9}}, [80, 45, 80], "at your rate"),
        ({"currency": "EUR", "currency_rates": {"JPY": 0.01}}, [80, 75, 80], None),
    ],
)
def test_ga4s_dollars_stand_in_for_a_rate(settings, kept, said):
    shop = from_events(PURCHASES, events_format="ga4", **settings)
    assert shop.kept() == dict(zip(["euros", "yen", "later_euros"], kept, strict=True))
    assert shop.finding("mixed_currencies") is None
    assert said in shop.finding("dollar_values") if said else not shop.finding("dollar_values")


def test_an_order_that_names_none_of_several_currencies_is_warned_of():
    settings = {"events_format": "ga4", "currency": "EUR", "currency_rates": {"JPY": 0.01}}
    stored = ("purchase", "old", None, 1, "older", 15_000.0)
    assert from_events(PURCHASES, **settings).finding("orders_without_currency") is None
    found = from_events([*PURCHASES, stored], **settings).finding("orders_without_currency")
    assert "1 amounts that add up to 15000.00" in found


def test_dollars_are_not_taken_for_the_shops_own_currency_or_added_to_an_unknown_one():
    shop = from_events(PURCHASES, events_format="ga4", currency="GBP")
    assert "No rate is known for EUR, JPY." in shop.finding("mixed_currencies")
    shop = from_events([*PURCHASES, ("purchase", "old", None, 0, "T0", 80)], events_format="ga4")
    assert "those that name none" in shop.finding("mixed_currencies")


@pytest.mark.parametrize(("settings", "prices"), [(YEN, [20, 30, 67]), ({}, [20, 30])])
def test_item_prices_are_converted_or_left_out(settings, prices):
    views = [(20, "USD"), (30, "USD"), (10_000, "JPY")]
    shop = from_events([("view_item", "a", None, 1, None, *view) for view in views], **settings)
    found = shop.query(f"select {shop.item_amount()} as price from int_targeting__events as events")
    assert found.price.dropna().tolist() == prices
    assert bool(shop.finding("mixed_currencies")) == (not settings)


def with_campaign(folder, currencies, **settings):
    rows = {"arm": "a", "value": [100, 15_000], "discount": [5, 1000], "paid_in": currencies}
    pd.DataFrame(rows).to_parquet(folder / "campaign.parquet")
    ORDERS[:1].to_parquet(folder / "orders.parquet")
    return Shop(
        campaign=str(folder / "campaign.parquet"),
        orders=str(folder / "orders.parquet"),
        columns={"campaign": {"currency": "paid_in"}},
        **settings,
    ).build()


def test_the_campaign_converts_too(tmp_path):
    shop = with_campaign(tmp_path, ["USD", "JPY"], **YEN)
    amounts = ", ".join(shop.unit_amount("campaign", role) for role in ["value", "discount"])
    found = shop.engine.sql(f"select {amounts} from {shop.input_relation('campaign')}")
    assert found.fetchall() == [(100, 5), (100.5, 6.7)]
    assert shop.finding("mixed_currencies") is None
    assert fitted_money(with_campaign(tmp_path, ["USD", "JPY"])) == "unconverted"


def test_a_campaign_and_orders_in_two_currencies_are_an_error(tmp_path):
    assert "JPY, USD" in with_campaign(tmp_path, ["JPY", "JPY"]).finding("mixed_currencies")


def test_a_changed_rate_changes_the_fits_source_and_the_slices_definition():
    shops = [Shop(currency="USD", currency_rates={"JPY": rate}) for rate in (0.006, 0.007)]
    for shop in shops:
        shop._context["toyaml"] = lambda source, sort_keys: repr(source)
    assert shops[0].training_source() != shops[1].training_source()
    assert shops[0].item_amount() != shops[1].item_amount()


@pytest.mark.parametrize(
    ("currency", "rates", "mistake"),
    [
        ("euro", {}, "a code of three letters"),
        (None, {"JPY": 0.0067}, "needs targeting_currency beside it"),
        ("USD", {"JPY": 0}, "a number above 0"),
        ("USD", {"JPY": "0,0067"}, "a number above 0"),
        ("USD", {"JPY": None}, "a number above 0"),
        ("USD", {"USD": 2}, "your own currency"),
        ("USD", {"JPY": 1, "jpy": 2}, "twice"),
    ],
)
def test_mistakes_in_the_vars(currency, rates, mistake):
    (found,) = Shop(currency=currency, currency_rates=rates).currency_mistakes()
    assert mistake in found


@pytest.mark.slow
def test_a_changed_rate_reaches_stored_features(tmp_path):
    """The order and the item's price lie on days that a nightly load would not build again."""
    events = [
        ("a", f"2026-03-{day:02} 10:0{minute}", name, value, "JPY")
        for day in (2, 20)
        for minute, (name, value) in enumerate([("view_item", 2000)] + [("page_view", None)] * 5)
    ]
    columns = ["customer_id", "event_at", "event_type", "value", "paid_in"]
    pd.DataFrame(events, columns=columns).to_csv(tmp_path / "events.csv", index=False)
    (tmp_path / "orders.csv").write_text(
        "order_id,customer_id,ordered_at,Qty,Price\n" + "1,a,2026-03-01 09:00,2,¥2500\n" * 2
    )
    shop = Warehouse(
        tmp_path,
        {
            "targeting_events": tmp_path / "events.csv",
            "targeting_orders": tmp_path / "orders.csv",
            "targeting_columns": {
                "events": {"currency": "paid_in"},
                "orders": {"quantity": "Qty", "unit_price": "Price"},
            },
            "targeting_currency": "USD",
            "targeting_run_date": "2026-03-21",
        },
    )
    for rate in (0.01, 0.02):
        shop.dbt(
            "build", "-s", "+targeting__session_features", targeting_currency_rates={"JPY": rate}
        )
        features = shop.table("targeting__session_features")
        assert features.spend_30d.tolist() == [10_000 * rate] * 2
        assert features.visit_max_item_price.tolist() == [2000 * rate] * 2


@pytest.mark.slow
def test_a_model_fitted_while_amounts_had_no_rate_is_replaced_once_the_file_is_mended(tmp_path):
    random = np.random.default_rng(0)
    campaign = pd.DataFrame({"arm": ["control", "email"] * 500, "x": random.normal(size=1000)})
    campaign["value"] = 100.0 * (random.random(1000) < 0.3)
    shop = Warehouse(
        tmp_path,
        {
            "targeting_campaign": tmp_path / "campaign.parquet",
            "targeting_columns": {"campaign": {"currency": "paid_in"}},
            "targeting_learner": "constant",
        },
    )
    for second in ("JPY", "USD"):
        paid_in = ["USD"] * 700 + [second] * 300
        campaign.assign(paid_in=paid_in).to_parquet(tmp_path / "campaign.parquet")
        shop.dbt("run", "-s", "+targeting__model_registry")
    assert "input changed" in set(shop.table("targeting__model_registry").fit_reason)
