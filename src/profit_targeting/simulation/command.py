"""`profit-targeting simulate`: rehearse on your own customers before running an experiment."""

import argparse
import json
import math
import re
import shlex
from collections.abc import Callable
from pathlib import Path

from profit_targeting.errors import InputError

COLUMN_OPTIONS = {
    "value": "revenue, 0 without a purchase",
    "converted": "whether the row bought; without one, a positive value is a purchase",
    "unit_id": "the row's id; without one, its number",
    "customer_id": "the customer, if one can have several rows",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("table", help="CSV, Parquet or .xlsx: features and outcomes of rows that got no offer")
    add("--out", type=Path, required=True, help="folder for campaign.parquet and truth.parquet")
    for role, meaning in COLUMN_OPTIONS.items():
        add(_flag(role), metavar="COLUMN", help=f"the column for {meaning}")
    for name, meaning in {
        "exclude": "columns that are not features",
        "effect_features": "features that the effect depends on (the first 11)",
        "text_columns": "features to read as text",
    }.items():
        add(_flag(name), nargs="+", default=[], metavar="COLUMN", help=meaning)
    add("--conversion-effect", type=_within(-1, 1), default=0.05, help="its mean (0.05)")
    add("--basket-effect", type=_within(-math.inf, math.inf), default=1.0, help="its mean (1)")
    add("--treated-share", type=_within(0, 1), default=0.5, help="who gets the offer (0.5)")
    add("--exact-baskets", action="store_true", help="no noise in a basket, as in the paper")
    add("--seed", type=int, default=1)
    add("--decimal-mark", choices=["point", "comma"], help="where the file leaves it open")
    add("--date-order", choices=["dmy", "mdy"], help="where the file leaves it open")
    add("--encoding", help="where the file leaves it open")


def run(args: argparse.Namespace) -> None:
    # Imported here, so that the other commands and --help start at once.
    import pandas as pd

    from profit_targeting.files.request import Options, name_key
    from profit_targeting.simulation.experiment import Design, simulate
    from profit_targeting.simulation.table import read_customers

    paths = {name: args.out.resolve() / f"{name}.parquet" for name in ("campaign", "truth")}
    for path in paths.values():
        if path.exists():
            raise InputError(f"'{path}' exists already. Remove it, or choose another --out.")
    options = Options(
        decimal_mark=args.decimal_mark,
        date_order=args.date_order,
        encoding=args.encoding,
        text_columns=[name_key(name) for name in args.text_columns],
        excluded=[name_key(name) for name in args.exclude],
    )
    mapped = {role: getattr(args, role) for role in COLUMN_OPTIONS if getattr(args, role)}
    try:
        customers = read_customers(args.table, mapped, options)
    except InputError as error:
        raise InputError(_with_flags(str(error))) from None
    design = Design(
        args.conversion_effect,
        args.basket_effect,
        args.treated_share,
        args.effect_features,
        args.exact_baskets,
        abs(args.seed),
    )
    simulation = simulate(customers.features, customers.converted, customers.value, design)
    tables = {
        "campaign": pd.concat([customers.ids, customers.features, simulation.outcomes], axis=1),
        "truth": pd.concat([customers.ids[["unit_id"]], simulation.truth], axis=1),
    }
    try:
        args.out.mkdir(parents=True, exist_ok=True)
        for name, table in tables.items():
            table.to_parquet(paths[name], index=False)
    except OSError as error:
        raise InputError(f"Cannot write to '{args.out}': {error}. Choose another --out.") from None

    settings = {f"targeting_{name}": str(path) for name, path in paths.items()}
    costs = {"targeting_margin_rate": 0.3, "targeting_discount_amount": 10}
    print(f"Simulated an experiment on {len(customers.ids):,} rows.")
    if customers.left_out:
        print(f"Left out of the features: {', '.join(customers.left_out)}.")
    print("Rehearse in a warehouse of its own, with your margin and costs in place of these:")
    print(f"  dbt build --vars {shlex.quote(json.dumps(settings | costs))}")


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def _with_flags(message: str) -> str:
    """The reader's messages name dbt vars, which are options here."""
    pattern = r"targeting_(decimal_mark|date_order|encoding|text_columns|exclude)(_features)?"
    return re.sub(pattern, lambda found: _flag(found[1]), message)


def _within(low: float, high: float) -> Callable[[str], float]:
    def number(text: str) -> float:
        if not low < float(text) < high:
            raise argparse.ArgumentTypeError(f"{text} is not between {low} and {high}")
        return float(text)

    return number
