"""What `make demo` prints last: the head of the list, its profit and where the results are."""

import sys
from pathlib import Path

import pandas as pd

HEAD = ["customer_id", "arm", "source", "incremental_margin", "expected_cost", "expected_profit"]


def summarise(exports: Path, warehouse: Path) -> str:
    targets = pd.read_parquet(exports / "target_list.parquet")
    days = pd.read_parquet(exports / "profit_summary.parquet")
    day = days.sort_values("run_date").iloc[-1]
    head = targets.nlargest(10, "expected_profit")[HEAD].round(2).to_string(index=False)
    return f"""
The simulated shop's list for {day.run_date}, best first:

{head}

Contacts:         {day.contacts:,}, at an expected cost of {day.expected_cost:,.0f}
Expected profit:  {day.expected_profit:,.0f} (the model's own sum)
Backtest profit:  {day.backtest_profit:,.0f} (quote this; 95% interval \
{day.backtest_profit_lower:,.0f} to {day.backtest_profit_upper:,.0f})

Warehouse:  {warehouse}
List:       {exports / "target_list.csv"}
Report:     {exports / "report.html"}"""


if __name__ == "__main__":
    print(summarise(*(Path(argument).resolve() for argument in sys.argv[1:])))
