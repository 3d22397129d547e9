"""Settles a column's decimal mark, date order and century from evidence or a var."""

import re
from dataclasses import dataclass
from datetime import date

from profit_targeting.errors import InputError
from profit_targeting.files.profiling import DOT_EITHER, NUMBERS, Profile, example, having, shapes
from profit_targeting.files.request import Options

MARKS = {"point": "point", "plain_point": "point", "comma": "comma"}
ORDERS = {"dmy": "dmy", "mdy": "mdy"}
# A contract may end in '35, but a column that reaches '65 is about the last century.
YEARS_AHEAD = 20
FIRST_PAST_YEAR = 69  # from here on, strptime itself takes the last century
BIRTH = re.compile("(?i)birth|born|bday|geb(urt|oren)|naissance|nacimiento|(?<![a-z])dob(?![a-z])")


@dataclass(frozen=True)
class Evidence:
    """One column of one file, and what surrounds it."""

    name: str
    own: Profile
    in_file: Profile  # every number or date column of the same file
    in_input: Profile  # the same column in every file
    delimiter: str
    has_typed_decimals: bool  # a workbook's or JSON's own numbers, which always have a point


def decimal_mark(column: Evidence, options: Options) -> str:
    own = _shown(column.own, MARKS)
    if column.has_typed_decimals and having(column.own, {"plain_either"}):
        own.add("point")
    if len(own) > 1:
        raise InputError(
            f"Column '{column.name}' mixes decimal marks: "
            f"{example(having(column.own, {'point', 'plain_point', 'plain_either'}))} and "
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


def latest_short_year(column: Evidence) -> int | None:
    """The last two-digit year that is of this century, if the column has any beyond it."""
    this_year = date.today().year % 100
    years = {year for group in column.in_input for year in group.short_years}
    far_ahead = [year for year in years if this_year + YEARS_AHEAD < year < FIRST_PAST_YEAR]
    is_about_the_past = far_ahead or BIRTH.search(column.name)
    own = (year for group in column.own for year in group.short_years)
    if is_about_the_past and any(this_year < year < FIRST_PAST_YEAR for year in own):
        return this_year
    return None


def _shown(groups: Profile, meanings: dict[str, str]) -> set[str]:
    return {meanings[shape] for shape in shapes(groups) if shape in meanings}


def _agreed(groups: Profile, meanings: dict[str, str]) -> str | None:
    shown = _shown(groups, meanings)
    return shown.pop() if len(shown) == 1 else None
