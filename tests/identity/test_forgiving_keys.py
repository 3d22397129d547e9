"""However an opt-out is respelled, it shares a key with its customer, and with nobody else."""

import contextlib
import random
import uuid

import duckdb
import pandas as pd
import pytest

from profit_targeting.errors import InputError
from tests.support.files import read
from tests.support.macros import Macros

KEYS = Macros().forgiving_keys
INVISIBLE = "\u200b\u200c\u200d\u200e\u200f\u2060\ufeff\u00ad\u202a\u202c"
BLANK = [" ", "\t", "\r", "\n", "\r\n", "\u00a0", "\u2009", "\x00", "_x000D_"]


def matches(opt_outs, customers):
    engine = duckdb.connect()
    engine.register("opt_outs", pd.DataFrame({"customer_id": list(opt_outs)}))
    engine.register("customers", pd.DataFrame({"customer_id": list(customers)}))
    query = f"""select o.customer_id, c.customer_id
        from ({KEYS("opt_outs", True)}) as o
        join ({KEYS("customers")}) as c using (forgiving_key)"""
    return set(engine.execute(query).fetchall())


def inserted(text, draw):
    place = draw.randint(0, len(text))
    return text[:place] + draw.choice(INVISIBLE) + text[place:]


WRAPPERS = [
    lambda text, draw: text.upper(),
    lambda text, draw: "".join(draw.choice([c.lower(), c.upper()]) for c in text),
    lambda text, draw: f"'{text}",
    lambda text, draw: f'="{text}"',
    lambda text, draw: '"' + text.replace('"', '""') + '"',
    lambda text, draw: text + draw.choice(";,."),
    lambda text, draw: draw.choice(BLANK) + text,
    lambda text, draw: text + draw.choice(BLANK),
]


def a_number(draw):
    number = draw.randrange(10**6, 10**15)
    digits = str(number)
    forms = [digits, digits.zfill(20), f"{number}.0", f"{number},00", f"{number:,}.00"]
    forms += [f"{number:,}".replace(",", mark) for mark in ",.' \u202f"]
    forms += [f"{digits[0]}{mark}{digits[1:]}E{plus}{len(digits) - 1}" for mark, plus in SCIENTIFIC]
    return draw.choice([digits, digits.zfill(18), f"{number}.0"]), draw.choice(forms)


SCIENTIFIC = [(".", ""), (".", "+"), (",", "+")]


def an_address(draw):
    name = draw.choice(["ann", "o'neil", "a.b+shop", "jürgen", "x_y-z"]) + str(draw.random())[2:]
    address = f"{name}@{draw.choice(['example.com', 'mail.example.co.uk'])}"
    forms = ["{}", "Ann Lee <{}>", "mailto:{}?subject=stop", "stop mail to {}.", "x@y.example;{}"]
    return address, draw.choice([*(f.format(address) for f in forms), address.replace("@", " @ ")])


def a_phone(draw):
    area, line = draw.randrange(100, 999), draw.randrange(10**6, 10**7)
    forms = [f"49{area}{line}", f"+49 ({area}) {line}", f"0049-{area}/{line}"]
    forms += [f"+49 (0){area} {line}", f"49.{area}.{line}", f"tel:+49{area}{line}"]
    return f"+49{area}{line}", draw.choice(forms)


def a_code(draw):
    code = uuid.UUID(int=draw.getrandbits(128))
    return draw.choice([(str(code), f"{{{code}}}"), (str(code), code.hex), (f"-N{code.hex}",) * 2])


def a_device(draw):
    device = f"{draw.randrange(10**8, 2**31)}.{draw.randrange(16 * 10**8, 18 * 10**8)}"
    rounded = [str(float(device)), f"{float(device):.15g}", f"{float(device):.0f}"]
    return device, draw.choice([device, *rounded])


KINDS = [a_number, an_address, a_phone, a_code, a_device]


def respelled_pairs(kind):
    draw = random.Random(kind.__name__)
    pairs = set()
    for _ in range(500):
        customer, opt_out = kind(draw)
        if draw.random() < 0.5:
            opt_out = inserted(opt_out, draw)
        for wrap in draw.sample(WRAPPERS, draw.randint(0, 3)):
            opt_out = wrap(opt_out, draw)
        pairs.add((opt_out, customer))
    return pairs


@pytest.mark.parametrize("kind", KINDS)
def test_a_respelled_opt_out_matches_its_customer_and_no_other(kind):
    pairs = respelled_pairs(kind)
    assert matches(*zip(*pairs, strict=True)) == pairs


def test_zero_decimals_are_not_read_as_further_digits():
    customers = ["108", "1080", "12", "12000", "12345", "12345000", "0", "a.b@x.de", "ab@x.de"]
    found = matches(["108.0", "12,000", "12,345,000", "000", "A.B@x.de"], customers)
    assert found == {
        ("108.0", "108"),
        ("12,000", "12"),  # either reading may be meant
        ("12,000", "12000"),
        ("12,345,000", "12345000"),
        ("000", "0"),
        ("A.B@x.de", "a.b@x.de"),
    }


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
@pytest.mark.parametrize("kind", KINDS)
def test_a_respelled_opt_out_in_a_file_matches_or_stops_the_build(tmp_path, kind, suffix):
    """Each file has few rows, so that one which is refused hides few others."""
    pairs = sorted(pair for pair in respelled_pairs(kind) if "\x00" not in pair[0])
    draw, read_files = random.Random(suffix), 0
    for number in range(4):
        opt_outs, customers = zip(*draw.sample(pairs, 5), strict=True)
        path, table = tmp_path / f"{number}{suffix}", pd.DataFrame({"customer_id": opt_outs})
        (table.to_csv if suffix == ".csv" else table.to_excel)(path, index=False)
        with contextlib.suppress(InputError):
            found = read(path, "suppressions")["customer_id"]
            assert {customer for _, customer in matches(found, customers)} == set(customers)
            read_files += 1
    assert read_files


def test_only_a_whole_placeholder_is_nobody():
    ids = ["NULL", "(not set)", "undefined", "nul", "n", "null|(null)", "anonymous1", "0", "|"]
    query = f"select list({Macros().real_id('id')}) from (select unnest(?) as id)"
    assert duckdb.connect().execute(query, [ids]).fetchall() == [([None] * 3 + ids[3:],)]
