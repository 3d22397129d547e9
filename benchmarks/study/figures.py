"""The paper's two figures, from one seed's out-of-fold predictions."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from scipy.stats import gaussian_kde

DENSITY_LEARNERS = ["dr, linear", "hurdle_two, linear", "hurdle_single", "hurdle_two", "dr", "two"]
HURDLES = ["truth", "hurdle_single", "hurdle_two"]
COLOUR = "#0b7a66"


def effect_densities(effects: pd.DataFrame) -> Figure:
    figure = Figure(figsize=(9, 5), dpi=110, layout="constrained")
    tau = effects.groupby("learner").tau
    low, high = tau.get_group("truth").quantile([0.001, 0.999])
    grid = np.linspace(low - 3, high + 3, 150)
    truth = gaussian_kde(tau.get_group("truth"))(grid)
    panels = figure.subplots(2, 3, sharex=True, sharey=True).flatten()
    for axes, learner in zip(panels, DENSITY_LEARNERS, strict=True):
        density = gaussian_kde(tau.get_group(learner))(grid)
        axes.fill_between(grid, density, color=COLOUR, alpha=0.5, label="predicted")
        axes.plot(grid, truth, ":", color="black", label="true")
        axes.set_title(learner)
    panels[0].legend(frameon=False)
    figure.supxlabel("Effect on revenue (simulated)")
    figure.supylabel("Density")
    return figure


def decomposition(effects: pd.DataFrame) -> Figure:
    figure = Figure(figsize=(9, 4), dpi=110, layout="constrained")
    titles = {
        "conversion_effect": "Effect on the probability of buying (simulated)",
        "basket_effect": "Effect on a buyer's basket (simulated)",
    }
    for axes, (column, title) in zip(figure.subplots(1, 2), titles.items(), strict=True):
        samples = [effects[column][effects.learner == learner] for learner in HURDLES]
        # A few extremes would flatten every violin.
        shown = [sample[sample.between(*sample.quantile([0.005, 0.995]))] for sample in samples]
        for body in axes.violinplot(shown, showextrema=False, widths=0.8)["bodies"]:
            body.set(facecolor=COLOUR, alpha=0.5)
        axes.boxplot(samples, tick_labels=HURDLES, showfliers=False, widths=0.08)
        axes.axhline(0, color="grey", linewidth=0.5)
        axes.set_title(title, fontsize=11)
    return figure
