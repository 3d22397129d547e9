"""Guesses which of a campaign's columns is which, from their names and values."""

import re
from collections.abc import Callable
from dataclasses import dataclass

import pandas as pd

from profit_targeting.files.request import MAX_OFFERS, NO_WORDS, YES_WORDS, name_key

CONTROL = (
    r"control.*|.*[ _-]control|ctrl|hold.?out|kontroll.*|none|nothing|no([ _-].*)?|0|0\.0|false"
)
# Words that describe the customer before the campaign, and so no outcome of it.
EARLIER = {"past", "prior", "previous", "prev", "last", "history", "lifetime", "avg", "before"}


@dataclass(frozen=True)
class Guess:
    columns: dict[str, str | None]  # None: required, but not found
    control_arm: str | None
    arms: list[str]
    excluded: list[str]


def _is_arm(values: pd.Series) -> bool:
    return 2 <= values.nunique() <= MAX_OFFERS + 1


def _is_flag(values: pd.Series) -> bool:
    return set(values) <= YES_WORDS | NO_WORDS


def _is_amount(values: pd.Series) -> bool:
    return bool(values.str.fullmatch(r"\D{0,4}\d[\d.,' \xa0]*\D{0,4}").all())


def _is_probability(values: pd.Series) -> bool:
    return bool(values.str.fullmatch(r"0?[.,]\d+").all())


def _is_date(values: pd.Series) -> bool:
    return bool(values.str.match(r"\d{1,4}[-/.]\w+[-/.]\d").all())


# Per role: the words that may name it, best first, and a test of the values.
CLUES: dict[str, tuple[str, Callable[[pd.Series], bool]]] = {
    "arm": ("arm treatment treated variant group segment offer cell coupon campaign", _is_arm),
    "converted": ("converted conversion purchased bought ordered purchase buyer", _is_flag),
    "redeemed": ("redeemed redemption", _is_flag),
    "value": ("value revenue spend spent sales amount basket total", _is_amount),
    "propensity": ("propensity", _is_probability),
    "decided_at": ("decided_at assigned sent send_date campaign_date decision_date", _is_date),
    "unit_id": ("unit_id id session_id row_id", lambda values: values.is_unique),
    "customer_id": (
        "customer_id user_id client_id member_id account_id customer_no customer_number cust_id",
        lambda values: values.nunique() > 1,
    ),
}


def guess_mapping(sample: pd.DataFrame) -> Guess:
    values = {str(name): sample[name].dropna().astype(str).str.lower() for name in sample.columns}
    free = {name: column for name, column in values.items() if len(column)}
    columns: dict[str, str | None] = {}
    for role in CLUES:
        if (name := _best_column(role, free)) or role in ("arm", "value"):
            columns[role] = name
            free.pop(name or "", None)
    customer = columns.get("customer_id")
    if customer and values[customer].is_unique:
        columns.setdefault("unit_id", customer)

    arm, converted = columns["arm"], columns.get("converted")
    arms = sorted(sample[arm].dropna().astype(str).unique()) if arm else []
    return Guess(
        columns,
        control_arm=next((label for label in arms if re.fullmatch(CONTROL, label.lower())), None),
        arms=arms,
        excluded=_steps_to_purchase(free, values[converted]) if converted else [],
    )


def _best_column(role: str, columns: dict[str, pd.Series]) -> str | None:
    words, fits = CLUES[role]
    ranked = []
    for name, values in columns.items():
        key = name_key(re.sub("(?<=[a-z])(?=[A-Z])", "_", name))
        parts = re.findall(r"[^\W_]+", key)
        ranks = [
            (key != word, rank)
            for rank, word in enumerate(words.split())
            if key == word or (word != "id" and f"_{word}_" in f"_{'_'.join(parts)}_")
        ]
        has_control = role == "arm" and _has_control(values)
        if (ranks or has_control) and not EARLIER.intersection(parts) and fits(values):
            ranked.append((key != role, not has_control, min(ranks, default=(True, 99)), name))
    return min(ranked)[-1] if ranked else None


def _has_control(values: pd.Series) -> bool:
    return any(re.fullmatch(r"control|hold.?out", label) for label in values.unique()[:60])


def _steps_to_purchase(columns: dict[str, pd.Series], converted: pd.Series) -> list[str]:
    """A flag that every buyer has and most others lack, such as a visit, came after the offer."""
    buyers = converted.index[converted.isin(YES_WORDS)]
    flags = {name: values.isin(YES_WORDS) for name, values in columns.items() if _is_flag(values)}
    return [
        name
        for name, flag in flags.items()
        if len(buyers) >= 10 and flag.reindex(buyers, fill_value=False).all() and flag.mean() < 0.5
    ]
