"""Orders that an offer only brought forward, and later contacts that look like that."""

import re

import duckdb
import numpy as np
import pandas as pd
import pytest

from tests.events.clickstream import health
from tests.support.warehouse import Warehouse

SENT = pd.Timestamp("2026-10-05 09:00")
RATE, BASKET = 0.03, 100


def after(days):
    return SENT + pd.to_timedelta(np.round(np.asarray(days, float) * 86400), unit="s")


class Shop:
    """Customers of unequal appetite, who buy for 10 weeks. Its offers have 7 days."""

    def __init__(self, seed, customers=4000):
        self.random, self.sends = np.random.default_rng(seed), []
        self.everyone = np.arange(customers)
        self.appetite = self.random.gamma(2, RATE / 2, customers)
        self.orders = self.purchases(self.everyone, 75 * self.appetite, -5, 70)

    def purchases(self, who, expected, first, last):
        who = np.repeat(who, self.random.poisson(expected, len(who)))
        day, value = self.random.uniform(first, last, len(who)), self.random.gamma(4, 25, len(who))
        return pd.DataFrame({"who": who, "day": day, "value": value})

    def send(self, who, day, chance=0.5, adds=0.0, within=7, moves=0.0, arm="coupon"):
        """Adds orders, and moves a share of three later weeks' orders. Returns the controls."""
        gets = self.random.random(len(who)) < chance
        send = {"who": who, "day": day, "arm": np.where(gets, arm, "control")}
        self.sends.append(pd.DataFrame(send).assign(propensity=np.where(gets, chance, 1 - chance)))
        moved = self.orders.who.isin(who[gets]) & self.orders.day.between(day + 7, day + 28)
        moved &= self.random.random(len(moved)) < moves
        self.orders.loc[moved, "day"] = self.random.uniform(day, day + 7, moved.sum())
        extra = self.purchases(who[gets], adds, day, day + within)
        self.orders = pd.concat([self.orders, extra], ignore_index=True)
        return who[~gets]

    def tables(self):
        sends, orders = pd.concat(self.sends, ignore_index=True), self.orders
        return (
            sends.assign(
                unit_id=sends.index.astype(str),
                customer_id=sends.who.astype(str),
                decided_at=after(sends.day),
            ).drop(columns=["who", "day"]),
            orders.assign(
                order_id=orders.index.astype(str),
                customer_id=orders.who.astype(str),
                ordered_at=after(orders.day),
            ).drop(columns=["who", "day"]),
        )


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """A prepared campaign, whose coupon adds nothing."""
    folder, shop = tmp_path_factory.mktemp("later"), Shop(0)
    shop.send(shop.everyone, 0, moves=0.8)
    campaign, orders = shop.tables()
    inside = orders[orders.ordered_at.between(SENT, after(7))].groupby("customer_id").value.sum()
    campaign.assign(
        value=campaign.customer_id.map(inside).fillna(0), propensity_coupon=0.5, age=campaign.index
    ).to_parquet(folder / "campaign.parquet")
    orders.to_parquet(folder / "orders.parquet")
    settings = {f"targeting_{name}": folder / f"{name}.parquet" for name in ["campaign", "orders"]}
    warehouse = Warehouse(
        folder, settings | {"targeting_run_date": "2026-12-14", "targeting_margin_rate": 0.3}
    )
    warehouse.dbt("run", "-s", "+int_targeting__event_checks")
    return warehouse


@pytest.fixture(scope="module")
def follow(built):
    """Runs the compiled model and the checks on a shop, after any changes to the tables."""
    engine = duckdb.connect(config={"threads": 1})
    engine.execute(f"attach '{built.database}' as built (read_only)")
    engine.execute("attach ':memory:' as targeting; use targeting")
    model, checks = map(
        built.compiled, ["int_targeting__later_weeks", "int_targeting__event_checks"]
    )
    originals = {
        name: engine.sql(f"from built.{name}").to_arrow_table()
        for name in set(re.findall(r'"main"\."(\w+)"', model + checks))
    }
    engine.execute("detach built")

    def run(shop, changes=""):
        for name, table in originals.items():
            engine.register("original", table)
            engine.execute(f"create or replace table {name} as from original")
        for name, table in zip(["sends", "purchases"], shop.tables(), strict=True):
            engine.register(name, table)
        engine.execute(
            f"""
            create or replace table stg_targeting__campaign as from sends;
            create or replace table int_targeting__campaign as
            select *, arm = 'control' as is_control, null::double as propensity__coupon from sends;
            delete from stg_targeting__orders;
            insert into stg_targeting__orders by name
            select *, 'order' as kind, value as kept_value, false as is_returned from purchases;
            {changes};
            create or replace table int_targeting__later_weeks as {model}
            """
        )
        weeks = engine.execute("from int_targeting__later_weeks").df().set_index("weeks")
        query = f"select message from ({checks}) where check_name = 'pulled_forward'"
        return weeks.sort_index(), engine.sql(query).fetchall()[0][0]

    return run


def share_and_days(message):
    found = re.search(r"'coupon'.* about (\d+)%.*targeting_attribution_days: (\d+)", message)
    return int(found[1]), int(found[2])


def test_the_warning_names_the_offer_the_share_and_the_longer_window(built):
    share, days = share_and_days(health(built)["pulled_forward"])
    assert share >= 85
    assert 28 <= days <= 42


def test_the_estimate_is_the_weighted_difference_under_the_cap_with_clustered_errors(follow):
    """Every customer stands in the campaign twice, which must not shrink the error."""
    shop = Shop(1)
    shop.send(shop.everyone, 0, chance=np.where(shop.appetite > RATE, 0.8, 0.3), adds=0.2)
    shop.sends *= 2
    weeks, message = follow(shop, "update int_targeting__order_cap set cap = 150")

    later = shop.orders.query("7 <= day < 21")
    revenue = later.value.clip(upper=150).groupby(later.who).sum().reindex(shop.everyone).fillna(0)
    send = shop.sends[0]
    weight = 1 / send.propensity
    weight *= np.where(send.arm == "control", 1, -1) / weight.groupby(send.arm).transform("sum")
    assert weeks.taken_back[2] == pytest.approx(weight @ revenue)
    error = np.linalg.norm(weight * (revenue - revenue.mean()))
    assert weeks.standard_error[2] == pytest.approx(error)
    assert message == "Passed."


def frequency_cap(shop, moves):
    """Only the controls enter the next send, whose season doubles the offer's effect."""
    controls = shop.send(shop.everyone, 0, adds=0.3 * (not moves), moves=moves)
    shop.send(controls, 14, adds=0.6 * (not moves), moves=moves)


def controls_a_week_later(shop, moves):
    controls = shop.send(shop.everyone, 0, adds=0.3 * (not moves), moves=moves)
    shop.send(controls, 7, chance=1, adds=0.3 * (not moves), moves=moves)


def answered_at_once_at_a_weeks_end(shop, moves):
    controls = shop.send(shop.everyone, 0, adds=0.3 * (not moves), within=1, moves=moves)
    shop.send(controls, 13, chance=1, adds=0.3 * (not moves), within=1, moves=moves)


def buyers_are_spared(shop, moves):
    shop.send(shop.everyone, 0, adds=0.5 * (not moves), moves=moves)
    others = np.setdiff1d(shop.everyone, shop.orders.query("0 <= day < 7").who)
    shop.send(others, 7, chance=0.9, adds=0.5 * (not moves), moves=moves)


LATER_CONTACTS = [
    frequency_cap,
    controls_a_week_later,
    answered_at_once_at_a_weeks_end,
    buyers_are_spared,
]


def messages_of(follow, contacts, moves, seeds):
    for seed in seeds:
        shop = Shop(seed)
        contacts(shop, moves)
        yield follow(shop)[1]


@pytest.mark.parametrize("contacts", LATER_CONTACTS)
def test_later_contacts_alone_raise_no_warning_and_hide_none(follow, contacts):
    assert list(messages_of(follow, contacts, 0, [2])) == ["Passed."]
    assert share_and_days(*messages_of(follow, contacts, 0.8, [2]))[0] >= 60


@pytest.mark.slow
def test_few_clean_shops_are_warned(follow):
    messages = []
    for kind, seeds in zip(LATER_CONTACTS, np.arange(100, 300).reshape(4, -1), strict=True):
        messages += messages_of(follow, kind, 0, seeds)
    print(f"{len(messages) - messages.count('Passed.')} of {len(messages)} clean shops are warned")
    assert messages.count("Passed.") >= 0.98 * len(messages)


def test_weeks_that_are_missing_or_still_to_come_are_left_out(follow):
    shop = Shop(3)
    shop.send(shop.everyone, 0, moves=0.8)
    weeks, message = follow(
        shop,
        f"""
        update int_targeting__data_span set observed_until = '{after(30)}';
        insert into int_targeting__missing_days by name
        select true supplies_outcomes, '{after(8)}' missing_from, '{after(9)}' missing_until
        """,
    )
    assert list(weeks.index) == [2, 3]
    assert share_and_days(message) == (pytest.approx(100 * 2 / 3, abs=15), 28)


def test_controls_of_another_time_or_without_a_chance_are_not_compared(follow):
    """Those controls buy far more, and would look like a loss in the later weeks."""
    shop = Shop(4)
    keen = shop.appetite > RATE
    shop.send(shop.everyone[~keen], 0, adds=0.5)
    shop.send(shop.everyone[keen][::2], 0, arm="letter")
    shop.send(shop.everyone[keen][1::2], 1, arm="letter")
    no_chance = shop.everyone[keen][::2].astype(str).tolist()
    change = "update int_targeting__campaign set propensity__coupon = 0 where customer_id in "
    weeks, message = follow(shop, change + str(no_chance))
    assert weeks.gain[1] == pytest.approx(0.5 * BASKET, rel=0.15)
    assert message == "Passed."
