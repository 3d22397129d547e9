"""Settles a column's decimal mark and date order from evidence or a var, and never by a guess."""

from dataclasses import dataclass

from profit_targeting.errors import InputError
from profit_targeting.files.profiling import DOT_EITHER, NUMBERS, Profile, example, having, shapes
from profit_targeting.files.request import Options

MARKS = {"point": "point", "plain_point": "point", "comma": "comma"}
ORDERS = {"dmy": "dmy", "mdy": "mdy"}


@dataclass(frozen=True)
class Evidence:
    """One column of one file, and what surrounds it."""

    name: str
    own: Profile
    in_file: Profile  # every number or date column of the same file
    in_input: Profile  # the same column in every file
    delimiter: str


def decimal_mark(column: Evidence, options: Options) -> str:
    own = _shown(column.own, MARKS)
    if len(own) > 1:
        raise InputError(
            f"Column '{column.name}' mixes decimal marks: "
            f"{example(having(column.own, {'point', 'plain_point'}))} and "
            f"{example(having(column.own, {'comma'}))}. Write all its numbers one way."
        )
    doubtful = having(column.own, DOT_EITHER | {"comma_either"})
    if own or not doubtful:
        return own.pop() if own else "point"

    nearby = _agreed(column.in_file, MARKS) or _agreed(column.in_input, MARKS)
    if any(group.currencies for group in column.own):
        # Money seldom has three decimals, so other columns may only confirm thousands.
        as_thousands = {"comma" if shape in DOT_EITHER else "point" for shape in shapes(doubtful)}
        mark = options.decimal_mark or (nearby if as_thousands == {nearby} else None)
    elif shapes(doubtful) <= DOT_EITHER:
        # 1.234 is an ordinary number, except where semicolons hint at decimal commas.
        usual = None if column.delimiter == ";" or _shown(column.in_file, MARKS) else "point"
        mark = nearby or options.decimal_mark or usual
    else:
        # A column of nothing but 1,234 may have been pasted in from elsewhere.
        is_alone = shapes(having(column.own, NUMBERS)) == {"comma_either"}
        mark = options.decimal_mark or (None if is_alone and nearby == "point" else nearby)
    if not mark:
        raise InputError(
            f"Column '{column.name}' is ambiguous: {example(doubtful)} may have decimals or "
            "thousands. Set targeting_decimal_mark to point (1,234.5) or comma (1.234,5)."
        )
    return mark


def date_order(column: Evidence, options: Options) -> str:
    own = _shown(column.own, ORDERS)
    if len(own) > 1 and not options.date_order:
        raise InputError(
            f"Column '{column.name}' mixes date orders: {example(having(column.own, {'dmy'}))} and "
            f"{example(having(column.own, {'mdy'}))}. Write all its dates one way, or set "
            "targeting_date_order to dmy or mdy."
        )
    order = (
        _agreed(column.own, ORDERS)
        or options.date_order
        or _agreed(column.in_file, ORDERS)
        or _agreed(column.in_input, ORDERS)
    )
    doubtful = having(column.own, {"date_either"})
    if doubtful and not order:
        raise InputError(
            f"Column '{column.name}' is ambiguous: {example(doubtful)} may have the day or the "
            "month first. Set targeting_date_order to dmy or mdy."
        )
    # Where dates have dots, as in 03.04.2026, the day comes first.
    return order or "dmy"


def _shown(groups: Profile, meanings: dict[str, str]) -> set[str]:
    return {meanings[shape] for shape in shapes(groups) if shape in meanings}


def _agreed(groups: Profile, meanings: dict[str, str]) -> str | None:
    shown = _shown(groups, meanings)
    return shown.pop() if len(shown) == 1 else None
