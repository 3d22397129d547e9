"""Fits a learner on every fold of a campaign, and on the whole of it."""

import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from typing import Any, TypeVar

import numpy as np
from lightgbm.basic import LightGBMError

from profit_targeting import engine
from profit_targeting.errors import InputError
from profit_targeting.fitting.campaign import Campaign
from profit_targeting.fitting.settings import Settings
from profit_targeting.learners.auto.threads import serial_blas
from profit_targeting.learners.base import Effects, Experiment, Floats, Learner, Mask, Options
from profit_targeting.learners.catalogue import LEARNERS
from profit_targeting.learners.crossfit import predict_folds
from profit_targeting.learners.hurdle_two import HurdleTwo
from profit_targeting.learners.one_stage import OneStage
from profit_targeting.learners.parameters import complaint
from profit_targeting.learners.separate import Separate, SeparateEffects, comparisons
from profit_targeting.learners.tuning import tune
from profit_targeting.stored.folds import FOLD_COUNT, folds_of
from profit_targeting.stored.model import Predictor
from profit_targeting.stored.propensity import PropensityModel
from profit_targeting.stored.redemption import RedemptionModel

Result = TypeVar("Result")

WHOLE = -1  # as the fold to leave out: none
LEAST_BUYING_CUSTOMERS = 10
SECONDS_BETWEEN_REPORTS = 10


@dataclass(frozen=True)
class Fit:
    predictor: Predictor
    trials: list[dict[str, Any]]  # empty without tuning


class Trainer:
    """Holds what learners share: the folds, and the models that do not estimate the effect."""

    def __init__(self, campaign: Campaign, arms: list[str], settings: Settings) -> None:
        self.campaign = campaign.of_arms(arms)
        self.settings = settings
        rows = self.campaign.experiment
        self.folds = folds_of(rows.group)
        self._check_customers()

        self._reported = time.monotonic()
        self._behaviour: dict[tuple[int, ...], HurdleTwo] = {}
        self._propensity: dict[int, PropensityModel] = {}
        if settings.estimates_propensities:
            coverage = float(rows.weight.sum() / campaign.experiment.weight.sum())
            models = _side_by_side(
                lambda fold: PropensityModel.fit(
                    rows.take(self.folds != fold), settings.options, coverage
                ),
                range(FOLD_COUNT),
            )
            self._propensity = dict(enumerate(models))
            chances = predict_folds(
                self.folds, list(self._propensity.values()), lambda m, r: m.predict(rows.x[r])
            )
            estimated = replace(rows, propensities=chances, is_guessed=None)
            self.campaign = replace(self.campaign, experiment=estimated)
        self._redemption = {
            fold: self._fit_redemption(self.folds != fold) for fold in range(WHOLE, FOLD_COUNT)
        }

    def fit(self, learner: str, left_out: Iterable[int]) -> list[Fit]:
        """One fit for each fold that is left out."""
        folds = list(left_out)
        size = f"{len(self.folds):,} rows and {len(self.campaign.encoder.features)} features"
        tuning = ", with tuning" if self.settings.tunes(learner) else ""
        engine.log(f"Fitting {learner} {len(folds)} times on {size}{tuning}")
        if learner == "auto" and self.settings.options.base_estimator == "linear":
            engine.log("auto chooses its own estimators, whatever targeting_base_estimator says")
        fits = []
        try:
            for fit in _side_by_side(lambda fold: self._fit_without(fold, learner), folds):
                fits.append(fit)
                self._report(f"Fitted {learner} {len(fits)} of {len(folds)} times")
        except LightGBMError as error:
            params = self.settings.options.lightgbm_params
            if not params and not tuning:
                raise
            raise InputError(
                f"LightGBM refuses targeting_lightgbm_params {dict(params)}"
                f"{' or targeting_tuning_grid' if tuning else ''}: {complaint(error)}"
            ) from error
        return fits

    def out_of_fold(self, fits: list[Fit]) -> Effects:
        rows = self.campaign.experiment

        def predict(predictor: Predictor, held_out: Mask) -> Floats:
            effects = predictor.learner.predict(rows.x[held_out])
            return np.hstack([effects.p, effects.v, effects.tau, *effects.baselines()])

        stacked = predict_folds(self.folds, [fit.predictor for fit in fits], predict)
        by_arm, by_offer = np.hsplit(stacked, [2 * rows.arm_count])
        return SeparateEffects(*np.hsplit(by_arm, 2), *np.hsplit(by_offer, 3))

    def _fit_without(self, fold: int, name: str) -> Fit:
        rows = self.campaign.experiment
        rows = rows if fold == WHOLE else rows.take(self.folds != fold)
        found, learners, trials = comparisons(rows), [], []
        for comparison in found:
            compared, options = comparison.of(rows), self.settings.options
            if self.settings.tunes(name):
                grid, folds = self.settings.grid or {}, self.settings.tuning_folds
                options, tried = tune(LEARNERS[name], compared, options, grid, folds, self._report)
                trials += tried
            learners.append(self._fit_one(name, compared, options, (fold, *comparison.offers)))
        learner = Separate([each.offers for each in found], learners) if found[1:] else learners[0]
        return Fit(Predictor(learner, self._redemption[fold], self._propensity.get(fold)), trials)

    def _fit_one(
        self, name: str, rows: Experiment, options: Options, rows_key: tuple[int, ...]
    ) -> Learner:
        kind = LEARNERS[name]
        if not issubclass(kind, OneStage):
            return kind.fit(rows, options)
        # One-stage learners differ only in `tau`, and only that is tuned.
        if rows_key not in self._behaviour:
            self._behaviour[rows_key] = HurdleTwo.fit(rows, self.settings.options)
        return kind(kind.fit_revenue(rows, options), self._behaviour[rows_key])

    def _report(self, progress: str) -> None:
        if time.monotonic() - self._reported > SECONDS_BETWEEN_REPORTS:
            self._reported = time.monotonic()
            engine.log(progress)

    def _fit_redemption(self, rows: Mask) -> RedemptionModel | None:
        known = rows & ~np.isnan(self.campaign.redeemed)
        buyers, redeemed = self.campaign.experiment.take(known), self.campaign.redeemed[known]
        with serial_blas():
            return RedemptionModel.fit(buyers, redeemed, self.settings.options)

    def _check_customers(self) -> None:
        rows = self.campaign.experiment
        customers = len(np.unique(rows.group[rows.converted]))
        if customers < LEAST_BUYING_CUSTOMERS or np.ptp(self.folds[rows.converted]) == 0:
            raise InputError(
                f"The campaign is too small to cross-fit: its {rows.converted.sum()} purchases come"
                f" from {customers} customers, and at least {LEAST_BUYING_CUSTOMERS} different"
                " buyers are needed. Check customer_id in targeting_columns, or supply more rows."
            )


def _side_by_side(fit: Callable[[int], Result], folds: Iterable[int]) -> Iterator[Result]:
    """Each fit runs on one thread, so that its result does not depend on their number."""
    with serial_blas():
        pool = ThreadPoolExecutor(engine.core_count())
        try:
            yield from pool.map(fit, folds)
        finally:
            pool.shutdown(cancel_futures=True)
