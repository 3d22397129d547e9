"""Applies stored models to tables of any size, one Arrow batch at a time."""

import threading
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from typing import Any

import numpy as np
import pyarrow as pa

from profit_targeting import engine
from profit_targeting.engine import Relation, Session
from profit_targeting.learners.base import CONTROL, Features, Floats, Integers, Mask
from profit_targeting.learners.crossfit import predict_folds
from profit_targeting.overlap.kinds import Kind
from profit_targeting.stored.encoding import arm_codes, numbers
from profit_targeting.stored.folds import customer_hashes, folds_of
from profit_targeting.stored.model import Predictor, StoredModel
from profit_targeting.stored.propensity import had_chance

MEASURES = ("p0", "p1", "v0", "v1", "tau", "redemption")
SCORES = pa.schema(
    dict.fromkeys(("unit_id", "arm", "model_version"), pa.string())
    | dict.fromkeys(MEASURES, pa.float64())
    | {"is_tried": pa.bool_()}
)
OUT_OF_FOLD = pa.schema(
    {"learner": pa.string(), "is_in_use": pa.bool_(), "unit_id": pa.string(), "fold": pa.int32()}
    | {"arm": pa.string()}
    | dict.fromkeys((*MEASURES, "propensity"), pa.float64())
    | {"segment": pa.string(), "is_tried": pa.bool_(), "had_chance": pa.bool_()}
)

_loading = threading.Lock()


def score(
    session: Session, model: Relation, candidates: Relation, campaign: Relation, untried: Relation
) -> Relation:
    """Scores the candidates, or without any the campaign's own units, out of fold."""
    in_use = engine.to_rows(model)
    if not in_use:
        return engine.from_arrow(session, SCORES.empty_table())
    row = in_use[0]
    labels = {"model_version": row["model_version"]}
    kinds = _untried_kinds(untried)
    engine.log(f"Scoring with model {row['model_version']}")
    if row["scores_own_units"]:
        scorers = [Scorer(row["fold_models"], labels, kinds)]
        return engine.map_batches(session, campaign, Transform(scorers, SCORES), SCORES)
    today = days_since_1970(row["scored_at"])
    scorers = [Scorer(row["model"], labels, kinds, today)]
    return engine.map_batches(session, candidates, Transform(scorers, SCORES), SCORES)


def score_out_of_fold(
    session: Session, model: Relation, fit: Relation, campaign: Relation, untried: Relation
) -> Relation:
    in_use = engine.to_rows(model)
    if not in_use:
        return engine.from_arrow(session, OUT_OF_FOLD.empty_table())
    compared = [row for row in engine.to_rows(fit) if row["role"] == "compared"]
    kinds = _untried_kinds(untried)
    scorers = [
        Scorer(
            row["fold_models"], {"learner": row["learner"], "is_in_use": row is in_use[0]}, kinds
        )
        for row in in_use + compared
    ]
    return engine.map_batches(session, campaign, Transform(scorers, OUT_OF_FOLD), OUT_OF_FOLD)


def days_since_1970(moment: datetime) -> float:
    return float(numbers(pa.array([moment]))[0])


@dataclass
class Scorer:
    """Travels to other processes as text, and parses it there once."""

    text: str
    labels: dict[str, Any]  # the same for every row
    untried: list[tuple[str, Kind]]  # each with the arm that it never got, in lower case
    today: float | None = None  # None for campaign rows, which are scored out of fold
    _model: StoredModel | None = None

    @property
    def model(self) -> StoredModel:
        with _loading:
            self._model = self._model or StoredModel.from_json(self.text)
            return self._model

    def __call__(self, rows: pa.RecordBatch) -> Iterator[dict[str, Any]]:
        """The columns for each offer in turn."""
        model = self.model
        x = model.encoder.encode(rows, self.today)
        known_value = numbers(rows.column("known_value"))
        shared = {name: pa.repeat(label, len(x)) for name, label in self.labels.items()}
        shared["unit_id"] = rows.column("unit_id")
        if self.today is None:
            folds = folds_of(customer_hashes(rows, model.columns))
            measures = predict_folds(
                folds, model.predictors, lambda each, at: _measures(each, x[at], known_value[at])
            )
            shared |= {"fold": pa.array(folds), "propensity": _propensity(model, rows, x, folds)}
        else:
            measures = _measures(model.predictors[0], x, known_value)

        for offer, arm in enumerate(model.arms[1:]):
            columns = shared | {"arm": pa.repeat(arm, len(x)), "segment": pa.nulls(len(x))}
            for name, values in zip(MEASURES, measures[:, offer].T, strict=True):
                columns[name] = pa.array(values, from_pandas=name == "redemption")
            columns["is_tried"] = pa.array(self._is_tried(rows, [model.arms[CONTROL], arm]))
            if self.today is None:
                could_compare = had_chance(rows, arm) & had_chance(rows, model.arms[CONTROL])
                columns["had_chance"] = pa.array(could_compare)
            if model.segments:
                segments = model.segments[offer]
                columns["segment"] = pa.array(segments.labels).take(segments.leaves(x))
            yield columns

    def _is_tried(self, rows: pa.RecordBatch, arms: list[str]) -> Mask:
        is_tried = np.ones(rows.num_rows, dtype=np.bool_)
        for arm, kind in self.untried:
            if arm in map(str.lower, arms):
                is_tried &= ~kind.holds(rows, self.today)
        return is_tried


@dataclass(frozen=True)
class Transform:
    scorers: list[Scorer]
    schema: pa.Schema

    def __call__(self, rows: pa.RecordBatch) -> pa.RecordBatch:
        if rows.num_rows == 0:
            return pa.RecordBatch.from_pylist([], self.schema)
        parts = [
            pa.record_batch([part[each.name].cast(each.type) for each in self.schema], self.schema)
            for scorer in self.scorers
            for part in scorer(rows)
        ]
        return parts[0] if len(parts) == 1 else pa.concat_batches(parts)


def _untried_kinds(untried: Relation) -> list[tuple[str, Kind]]:
    rows = engine.to_rows(untried)
    return [(row["arm"].lower(), Kind.from_json(row["definition"])) for row in rows]


def _measures(predictor: Predictor, x: Features, known_value: Floats) -> Floats:
    """Rows by offers by MEASURES. A known value takes the place of the basket model."""
    effects = predictor.learner.predict(x)
    (p0, v0), p1 = effects.baselines(), effects.p[:, 1:]
    known = known_value[:, None]
    is_known = ~np.isnan(known)
    v0, v1 = np.where(is_known, known, v0), np.where(is_known, known, effects.v[:, 1:])
    tau = np.where(is_known, (p1 - p0) * known, effects.tau)
    redemption = predictor.redemption.predict(x) if predictor.redemption else np.nan
    return np.stack(np.broadcast_arrays(p0, p1, v0, v1, tau, redemption), axis=2)


def _propensity(model: StoredModel, rows: pa.RecordBatch, x: Features, folds: Integers) -> pa.Array:
    """Of the arm that each row received: the estimate where there is one, or else as given."""
    given, arm = numbers(rows.column("propensity")), arm_codes(rows, model.arms)

    def estimate(predictor: Predictor, at: Mask) -> Floats:
        if predictor.propensity is None:
            return given[at]
        chances = predictor.propensity.predict(x[at]) * predictor.propensity.coverage
        return np.where(arm[at] < 0, given[at], chances[np.arange(len(chances)), arm[at]])

    return pa.array(predict_folds(folds, model.predictors, estimate))
