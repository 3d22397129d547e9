"""The study's results as Markdown."""

from collections.abc import Iterable

import pandas as pd

KEYS = ["policy", "learner", "conversion_model"]
PROFIT = ["profit", "true_profit", "fraction_targeted"]
TABLES = {
    "cost_models": ("Cost models", PROFIT),
    "effect_models": ("Effect models", ["rmse", "transformed_outcome_loss", *PROFIT]),
    "policies": ("Policies", PROFIT),
    "conversion_quality": ("Conversion quality", ["auc", "brier_score"]),
}
COLUMNS = {
    "profit": ("profit", ",.0f"),
    "true_profit": ("true profit", ",.0f"),
    "fraction_targeted": ("targeted", ".2f"),
    "rmse": ("RMSE", ".2f"),
    "transformed_outcome_loss": ("TOL", ".1f"),
    "auc": ("AUC", ".3f"),
    "brier_score": ("Brier", ".3f"),
}


def as_markdown(results: pd.DataFrame, times: pd.DataFrame) -> str:
    sections = {
        title: beside_the_paper(results[results.result == name], figures)
        for name, (title, figures) in TABLES.items()
    }
    sections["True profit by seed"] = by_seed(results)
    sections["Time"] = pd.DataFrame(
        {
            "seed": times.seed,
            "wall minutes": (times.wall / 60).round(1),
            "CPU minutes": (times.cpu / 60).round(1),
        }
    )
    return "\n".join(f"### {title}\n\n{markdown(table)}" for title, table in sections.items())


def beside_the_paper(results: pd.DataFrame, figures: list[str]) -> pd.DataFrame:
    """Means over the seeds, each after the published figure."""
    keys = [key for key in KEYS if results[key].notna().any()]
    means = results.fillna(dict.fromkeys(keys, "")).groupby(keys, sort=False, as_index=False)
    means = means.mean(numeric_only=True)
    table = means[keys].rename(columns={"conversion_model": "conversion model"})
    for figure in figures:
        title, style = COLUMNS[figure]
        for column, heading in [(f"paper_{figure}", f"paper's {title}"), (figure, title)]:
            if column in means:
                table[heading] = ["" if pd.isna(x) else format(x, style) for x in means[column]]
    return table


def by_seed(results: pd.DataFrame) -> pd.DataFrame:
    """What the paper's claims are judged on. Each cell lists the seeds."""
    nobody = results[results.policy == "nobody"].groupby("seed").true_profit.first()
    learned = results[results.conversion_model.isna()]
    profit = learned.pivot_table("true_profit", ["policy", "learner"], "seed", sort=False)
    rule = profit.loc["analytical"]
    margins = {
        "analytical over nobody": rule - nobody,
        "over empirical": rule - profit.loc["empirical"],
        "over mean cost": rule - profit.loc["analytical_mean_cost"],
    }
    cells = {
        title: [" / ".join(f"{x:+,.0f}" for x in gains.loc[learner]) for learner in rule.index]
        for title, gains in margins.items()
    }
    return pd.DataFrame({"learner": rule.index, **cells})


def markdown(table: pd.DataFrame) -> str:
    def line(cells: Iterable[object]) -> str:
        return "| " + " | ".join(map(str, cells)) + " |\n"

    rows = [table.columns, ["---"] * table.shape[1], *table.itertuples(index=False)]
    return "".join(map(line, rows))
