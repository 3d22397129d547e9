"""What a cell of an opt-out file may be. Each doubt is settled towards suppressing."""

import re
import unicodedata

from profit_targeting.errors import InputError
from profit_targeting.files.ids import lost_digits
from profit_targeting.files.workbooks import LongNumber, Moment, Uncalculated

COMMENT_MARK = re.compile(r"^(?:#+|//)\s*")
SPREADSHEET_ERROR = re.compile(r"#(?:N/A|NV|[A-Z/0]+[!?]|#+)|Err:\d+")
FORMULA = re.compile(r"=(?:[A-Za-z.]+\(.*\)|(?:.+!)?\$?[A-Z]{1,3}\$?\d+(?:&.*)?)")
DATE = re.compile(r"\d{4}([-/.])\d\d?\1\d\d?(T.*)?|\d\d?([-/.])\d\d?\3\d{4}")
NUMBER_WITH_COMMAS = re.compile(r"[-+]?(\d{1,3}(,\d{2,3})*,\d{3}(\.0+)?|[\d.]+,(0+|\d+[eE]\+?\d+))")
SEPARATORS = re.compile("[,;\t\n\r\v\f\x85\u2028\u2029]")
PLAIN = re.compile(r"[-+\w.]*@?[-+\w.]*", re.ASCII)
TITLE = re.compile(r"(?i)(opt.?out|unsubscribe[dr]?|suppression|do.not.contact)s?([-_]?list)?")
COLUMN_WORDS = re.compile(
    r"(?i)(\b|_)(id|no|nr|key)\b|mail|customer|client|kunde|user|member|contact|subscriber|account"
    r"|phone|number|nummer|name|address|(?-i:[a-z]I[dD]\b)"
)


def is_word(cell: str) -> bool:
    """Neither an address nor anything with a digit, as ids seldom are and headings mostly."""
    return not re.search(r"[@\d]", cell)


def looks_like_id(cell: str) -> bool:
    """An address, a number, or one word with a digit in it."""
    return not is_word(cell) and could_be_id(cell)


def could_be_id(cell: str) -> bool:
    """Anything but a date, a label, the list's own name or several words."""
    if "@" in cell or isinstance(cell, Uncalculated):
        return True
    text = COMMENT_MARK.sub("", cell)
    if isinstance(cell, Moment) or DATE.fullmatch(text) or TITLE.fullmatch(text):
        return False
    is_prose = text.endswith(":") or (re.search(r"\s", text) and re.search(r"[^\W\d]{2}", text))
    return re.search(r"\w", text) is not None and not is_prose


def looks_like_heading(cell: str) -> bool:
    return is_word(cell) and COLUMN_WORDS.search(cell) is not None


def check_readable(cell: str, where: str) -> None:
    if isinstance(cell, LongNumber):
        raise InputError(lost_digits(where, cell))
    if isinstance(cell, Uncalculated) or FORMULA.fullmatch(cell):
        problem = "a formula without its result"
        cure = "Open the file in a spreadsheet and save it again, or paste the ids as values."
    elif SPREADSHEET_ERROR.fullmatch(cell):
        problem, cure = "a spreadsheet's error", "Write the customer's id there, or remove the row."
    elif isinstance(cell, Moment):
        problem, cure = "a date or time", "Format the column as text, and write the id again."
    elif "\0" in cell:
        problem, cure = "text in another encoding", "Save the whole file as UTF-8."
    else:
        return
    raise InputError(f"{where} has {cell[:80]!r} for an id, which is {problem}. {cure}")


def further_ids(cell: str) -> list[str]:
    """Whom else a cell may name. SQL looks past comment marks, and finds every address itself."""
    if PLAIN.fullmatch(cell):
        return []
    # The other inputs' text files are read with their accents composed.
    text = unicodedata.normalize("NFC", cell)
    parts = [part.strip(' "') for part in SEPARATORS.split(text) if part.strip(' "')]
    if len(parts) < 2 or NUMBER_WITH_COMMAS.fullmatch(text.strip("'=\"")):
        parts = []
    elif "@" in text:
        parts = [part for part in parts if "@" not in part and looks_like_id(part)]
    return [other for other in dict.fromkeys([text, *parts]) if other != cell]
