"""The pricing macros, compiled once by dbt, so that property tests can run them on many tables."""

import pytest

from tests.support.warehouse import Warehouse

BUDGET = "(select budget from caps)"
CONTACTS = "(select max_contacts from caps)"
TEMPLATES = {
    "uncapped": "profit_targeting.allocate('priced')",
    "budget": f"profit_targeting.allocate('priced', '{BUDGET}', offers=4)",
    "contacts": f"profit_targeting.allocate('priced', none, '{CONTACTS}')",
    "both": f"profit_targeting.allocate('priced', '{BUDGET}', '{CONTACTS}', offers=4)",
    "price": "profit_targeting.price_offers("
    "'scores', ['unit_id', 'arm'], 'offers', 'settings', 'quantiles')",
    "tier_list": "profit_targeting.parse_tiers('tiers')",
    "discount": "profit_targeting.discount_on('basket')",
    "gross": "profit_targeting.gross_value('net')",
}


@pytest.fixture(scope="session")
def pricing_sql(tmp_path_factory):
    separator = "\n-- next macro\n"
    template = separator.join("{{ " + call + " }}" for call in TEMPLATES.values())
    rendered = Warehouse(tmp_path_factory.mktemp("macros")).render(template)
    return dict(zip(TEMPLATES, rendered.split(separator), strict=True))
