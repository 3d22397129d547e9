"""Orders as shops export them. Each customer's name says what their rows are."""

import numpy as np
import pandas as pd
import pytest

from tests.events.order_models import (
    COLUMNS,
    RUN_DAY,
    Refused,
    Shop,
    at,
    from_events,
    from_files,
    order_table,
)
from tests.support.shared_data import shared_data

LINES = ["order_id", "customer_id", "day", "quantity", "unit_price"]
PRICED = ["quantity", "unit_price"]
LINKED = {"events_format": "ga4", "columns": {"events": {"customer_id": "user_id"}}}


def counted(shop):
    return shop.fates().groupby("reason").row_count.sum().to_dict()


def test_an_order_is_a_number_and_a_customer_and_its_refund_finds_it(tmp_path):
    rows = [
        ("1", "a", 1, 49), ("1", "b", 2, 49), ("1", "b", 5, -9),
        ("1", "bought_before_the_export", 5, -20),
        ("2", "small", 1, 10), ("2", "large", 1, 100), ("2", None, 5, -60),
        ("3", "c", 1, 50), ("3", "d", 1, 50), ("3", None, 5, -50),
        ("4", "Ann@x", 1, 70), ("4", "ann@x", 1, 70), ("4", "undefined", 6, -5),
        ("5", None, 1, 30), ("5", "guests_refund", 2, -30),
    ]  # fmt: skip
    shop = from_files(tmp_path, order_table(rows))
    assert shop.kept() == {
        "a": 49,
        "b": 40,
        "small": 10,
        "large": 40,
        "c": 50,
        "d": 50,
        "ann@x": 65,
    }
    message = shop.finding("order_values")
    assert "1 are refunds that fit the orders of several customers" in message
    assert "[order 1, customer bought_before_the_export]" in message


def test_a_total_may_stand_on_the_first_row_alone(tmp_path):
    rows = [("1", "blanks", 1, 80), ("1", "blanks", 1, None), ("1", None, None, None)]
    rows += [
        ("2", "zeros", 1, 0),
        ("2", "zeros", 1, 30),
        ("3", "later", 40, 5),
        ("3", None, None, 5),
    ]
    shop = from_files(tmp_path, order_table(rows))
    assert shop.kept() == {"blanks": 80, "zeros": 30}
    assert shop.finding("order_values") is None
    with pytest.raises(Refused, match=r"'value' of targeting_orders is missing in 1 row"):
        from_files(tmp_path, order_table([*rows, ("4", "no_total", 1, None)]))


def test_rows_that_differ_for_no_known_reason_warn_with_the_cure(tmp_path):
    shop = from_files(tmp_path, order_table([("1", "a", 1, 20), ("1", "a", 1, 30)]))
    assert shop.kept() == {"a": 30}
    assert "[order 1, customer a]" in shop.finding("order_values")
    assert "map line_id, or quantity and unit_price" in shop.finding("order_values")


def test_lines_add_up_and_negative_quantities_are_refunds(tmp_path):
    rows = [
        ("1", "equal", 1, 2, 5), ("1", "equal", 1, 2, 5), ("1", None, None, 2, 5),
        ("2", "returns", 1, 4, 10), ("2", "returns", 5, -1, 10), ("2", "returns", 5, -1, 10),
        ("3", "voucher", 1, 1, 50), ("3", "voucher", 1, 1, -5),
        (None, "no_number", 1, 1, 7), (None, "no_number", 1, 1, 8),
    ]  # fmt: skip
    shop = from_files(tmp_path, order_table(rows, LINES).assign(value=999), mapped=PRICED)
    assert shop.kept() == {"equal": 30, "returns": 20, "voucher": 45, "no_number": 15}
    orders = shop.query("select kind, value from stg_targeting__orders order by value")
    assert orders.to_numpy().tolist() == [
        ["refund", -20],
        *(["order", v] for v in (15, 30, 40, 45)),
    ]


def test_a_repeated_line_id_is_a_copy(tmp_path):
    rows = [("1", "a", 1, 10, "x"), ("1", "a", 1, 10, "y"), ("1", "a", 1, 10, "y")]
    rows += [("1", "a", 4, -10, "y"), ("2", "b", 1, 5, "x"), ("2", "b", 1, 6, "x")]
    shop = from_files(tmp_path, order_table(rows, [*COLUMNS, "line_id"]), mapped=["line_id"])
    assert shop.kept() == {"a": 10, "b": 6}
    assert "1 stand in several rows with different values" in shop.finding("order_values")


def test_totals_that_are_added_up_as_lines_warn(tmp_path):
    rows = [(str(number), "a", 1, 20 + number, line) for number in range(12) for line in "xy"]
    shop = from_files(tmp_path, order_table(rows, [*COLUMNS, "line_id"]), mapped=["line_id"])
    assert "12 have the same value on every line" in shop.finding("order_values")


@pytest.mark.parametrize("parts", [(slice(0, 20), slice(7, 30)), (slice(0, 13), slice(13, 30))])
def test_files_count_once_where_they_overlap_and_add_up_where_they_are_parts(tmp_path, parts):
    """Each order has three equal lines, and the files are cut in the middle of orders."""
    lines = order_table([(str(row // 3), "a", row // 3, 1, 10) for row in range(30)], LINES)
    assert from_files(tmp_path, *(lines[part] for part in parts), mapped=PRICED).kept() == {
        "a": 300
    }


@pytest.mark.parametrize(("on_lines", "total"), [((2, 3), 5), ((5, None), 5), ((5, 5), 5)])
def test_a_discount_is_per_line_unless_all_lines_repeat_it(tmp_path, on_lines, total):
    rows = [
        (str(number), "a", 1, 1, price, discount, discount)
        for number in range(3)
        for price, discount in zip((20, 30), on_lines, strict=True)
    ]
    table = order_table(rows, [*LINES, "discount", "refunded"])
    shop = from_files(tmp_path, table, mapped=[*PRICED, "refunded"])
    orders = shop.query("from stg_targeting__orders where kind = 'order'")
    assert (set(orders.discount), set(orders.kept_value)) == ({total}, {50 - total})
    assert ("note" in set(shop.fates().fate)) == (on_lines == (5, 5))


def test_statuses_and_refunded_amounts_lower_outcomes_and_never_features(tmp_path):
    rows = [
        ("1", "cancelled_since", 1, 100, "Paid", 0),
        ("1", "cancelled_since", 1, 100, "wc-cancelled", 0),
        ("2", "paid_at_last", 1, 100, "failed", 0), ("2", "paid_at_last", 2, 100, "paid", 0),
        ("3", "failed", 1, 100, "failed", 0),
        ("4", "partly", 1, 100, "partially refunded", 30),
        ("5", "with_tax", 1, 100, "refunded", 113),
        ("6", "by_status", 1, 100, "refunded", None),
        ("7", "said_twice", 1, 100, "paid", 30), ("7", "said_twice", 9, -20, None, None),
        ("8", "unclear", 1, 100, "Storno", 0),
    ]  # fmt: skip
    table = order_table(rows, [*COLUMNS, "status", "refunded"])
    shop = from_files(tmp_path, table, mapped=["status", "refunded"])
    kept = {"cancelled_since": 0, "with_tax": 0, "by_status": 0, "partly": 70, "said_twice": 70}
    assert shop.kept() == kept | {"paid_at_last": 100, "unclear": 100}
    assert "count as sold in full: 'storno' (1)." in shop.finding("order_statuses")

    shop.engine.execute(
        "create table orders as select *, customer_id as history_id from stg_targeting__orders;"
        " create table moments as select distinct customer_id as unit_id, history_id,"
        f" timestamp '{at(20)}' as known_at from orders"
    )
    spend = shop.query(shop.order_history("moments", "orders")).set_index("unit_id").spend_30d
    assert spend.to_dict() == dict.fromkeys(shop.kept(), 100) | {"said_twice": 80}
    assert set(from_files(tmp_path, table).kept().values()) == {100, 80}, "only if mapped"


def test_a_status_on_the_first_line_is_the_orders_and_one_on_each_is_the_lines(tmp_path):
    rows = [("1", "first", 1, 1, 10, "voided"), ("1", "first", 1, 1, 20, None)]
    rows += [("2", "each", 1, 1, 10, "cancelled"), ("2", "each", 1, 1, 20, "shipped")]
    shop = from_files(tmp_path, order_table(rows, [*LINES, "status"]), mapped=[*PRICED, "status"])
    assert shop.kept() == {"first": 0, "each": 20}
    assert shop.finding("order_statuses") is None


@pytest.mark.parametrize("flags", [(True, False), (1, 0), ("yes", "no")])
def test_refunded_may_be_yes_or_no(tmp_path, flags):
    table = order_table([("1", "a", 1, 50), ("2", "b", 1, 60)]).assign(refunded=flags)
    assert from_files(tmp_path, table, mapped=["refunded"]).kept() == {"a": 0, "b": 60}


@pytest.mark.parametrize("roles", [["quantity"], ["unit_price", "value"], [*PRICED, "value"]])
def test_quantity_and_unit_price_come_together_and_without_value(roles):
    shop = Shop(columns={"orders": dict.fromkeys(roles, "x")})
    assert "Map quantity and unit_price together" in shop.line_item_mistakes()[0]


def test_purchase_and_refund_events_across_a_login():
    shop = from_events(
        [
            ("purchase", "p1", "p1", 1, "T1", 100),
            ("purchase", "sent_twice", "p1", 1.1, "T1", 100),
            ("purchase", "other", "p2", 1, "T1", 100), ("refund", "p2", "p2", 5, "T1", -30),
            ("purchase", "whole", "p3", 1, "T3", 80), ("refund", "server", "server", 4, "T3", -10),
            ("refund", "server", "server", 6, "T3", None),
            ("purchase", "p4", "p4", 1, "T4", 60), ("purchase", "by_server", None, 1.1, "T4", 60),
            ("refund", "other", "p2", 5, "T0", -50),
            ("purchase", "no_value", "p5", 1, "T5", None),
        ],
        **LINKED,
    )  # fmt: skip
    kept = {"sent_twice": 100, "other": 70, "whole": 0, "by_server": 60, "no_value": None}
    assert shop.kept() == kept
    rows = shop.query("from stg_targeting__orders order by ordered_at").set_index("customer_id")
    assert rows.loc["sent_twice", ["anonymous_id", "ordered_at"]].tolist() == ["p1", at(1)]
    assert rows.loc["whole"].value.tolist() == [80, -10, -70]
    assert rows.loc["whole"].ordered_at.tolist() == [at(1), at(4), at(6)]
    assert "1 have no value" in shop.finding("order_values")


def orders_by(counts):
    buyers = np.repeat(list(counts), list(counts.values()))
    return order_table([(str(number), who, 1, 50) for number, who in enumerate(buyers)])


@pytest.mark.parametrize(
    ("heavy", "others", "warns"),
    [
        ({"guest": 60, "till": 40}, 500, True),
        ({"regular": 12}, 10, False),
        ({"a": 60, "b": 35, "c": 20, "d": 14, "e": 9}, 100, False),
        ({"wholesaler": 60}, 5000, False),
    ],
)
def test_an_id_with_an_implausible_share_of_the_orders_warns(tmp_path, heavy, others, warns):
    shop = from_files(tmp_path, orders_by(heavy | {f"c{number}": 1 for number in range(others)}))
    message = shop.finding("shared_customer_id") or ""
    assert (
        ("[customer guest]" in message and "[customer till]" in message) if warns else not message
    )


@pytest.mark.parametrize(("count", "warns"), [(20, True), (5, False)])
def test_many_orders_without_a_customer_warn(tmp_path, count, warns):
    shop = from_files(tmp_path, orders_by({"undefined": count, "a": 80}))
    expected = (
        "20 of the 100 orders, in rows worth 1000.00, have no customer and are left out,"
        " such as order 0, under 'undefined'."
    )
    message = shop.finding("orders_without_customer")
    assert message.startswith(expected) if warns else message is None


def messy_orders(random, has_lines):
    """Few numbers, customers, days and amounts, so that rows meet in every way."""
    count = 600
    pick = lambda *choices: random.choice(np.array(choices, dtype=object), count)  # noqa: E731
    table = pd.DataFrame(
        {
            "order_id": pick(*map(str, range(90)), None, "null"),
            "customer_id": pick("a", "a", "b", "Ann@x", "ann@x", None, "undefined"),
            "ordered_at": at(pick(1, 1, 1, 2, 9, RUN_DAY + 1).astype(float)),
            "quantity": pick(1, 1, 1, 2, 0, -1).astype(float),
            "unit_price": pick(10, 10, 24.99, 300).astype(float),
            "line_id": pick("x", "y", None),
            "refunded_order_id": pick(*[None] * 30, "1", "2", "unknown order"),
            "status": pick(*["paid", None] * 4, "cancelled", "failed", "refunded", "odd"),
            "refunded": pick(0, 0, 0, None, 7.5, 1000).astype(float),
            "currency": pick("USD", "USD", "usd", "JPY"),
        }
    )
    return table if has_lines else table.assign(value=table.quantity * table.unit_price)


@pytest.mark.parametrize("seed", range(6))
def test_every_row_and_every_unit_of_money_is_in_the_ledger(tmp_path, seed):
    lines = [[], PRICED, [*PRICED, "line_id"]][seed % 3]
    table = messy_orders(np.random.default_rng(seed), bool(lines))
    files = [table] if seed < 3 else [table[:500], table[20:]]
    shop = from_files(
        tmp_path,
        *files,
        mapped=["refunded_order_id", "status", "refunded", *lines],
        currency="USD",
        currency_rates={"JPY": 0.01},
    )
    given = pd.concat(files)
    money = given.quantity * given.unit_price * np.where(given.currency == "JPY", 0.01, 1)
    money = money.where(given.refunded_order_id.isna(), -money.abs())

    fates = shop.fates().groupby("fate")[["row_count", "amount"]].sum()
    whole = pytest.approx([len(given), money.sum()], abs=1e-6)
    assert fates.loc["read"].tolist() == whole
    assert fates.reindex(["used", "merged", "set_aside"]).sum().tolist() == whole
    staged = shop.query(
        "select sum(value - cancelled_value) as money from stg_targeting__orders"
        " where placed_at is not null or kind = 'loose_refund'"
    )
    assert fates.amount["used"] == pytest.approx(staged.money[0], abs=1e-6)
    orders = shop.query("from stg_targeting__orders where kind = 'order'")
    assert not orders.duplicated(["order_id", "customer_id"]).any()


@pytest.mark.slow
def test_real_invoice_lines():
    """The figures are those of the data's own description."""
    names = ["InvoiceNo", "CustomerID", "InvoiceDate", "Quantity", "UnitPrice"]
    roles = ["order_id", "customer_id", "ordered_at", *PRICED]
    columns = {"orders": dict(zip(roles, names, strict=True))}
    shop = Shop(orders=str(shared_data("online_retail.parquet")), columns=columns).build()
    totals = shop.query(
        "select kind, count(distinct order_id) as orders, sum(value) as value"
        " from stg_targeting__orders group by kind"
    ).set_index("kind")
    assert totals.loc["order"].tolist() == pytest.approx([18_536, 8_911_407.90], abs=0.01)
    assert totals.loc["loose_refund"].tolist() == pytest.approx([3_654, -611_342.09], abs=0.01)
    assert counted(shop)["no customer"] == 135_080
    assert shop.finding("shared_customer_id") is None
