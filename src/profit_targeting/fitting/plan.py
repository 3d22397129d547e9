"""Whether tonight's build fits a model, and which stored version it can use."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass, fields
from datetime import date
from typing import Any, Self

from profit_targeting.errors import InputError
from profit_targeting.stored.model import to_json


def digest(*parts: Any) -> str:
    return hashlib.sha256(to_json(parts).encode()).hexdigest()[:16]


@dataclass(frozen=True)
class Request:
    """What tonight's build would fit."""

    run_date: date
    source_key: str  # of the inputs and their column mapping
    setup_key: str  # of those, the arms, the features and the learner settings
    data_fingerprint: str
    features: Mapping[str, str]
    arms: list[str]
    refit_after_days: int = 7
    is_forced: bool = False


@dataclass(frozen=True)
class Version:
    """A row of the registry, without its models."""

    model_version: str
    learner: str
    run_date: date
    fit_number: int
    status: str
    fault: str | None
    source_key: str
    setup_key: str
    data_fingerprint: str
    features: str
    arms: str

    @classmethod
    def from_row(cls, row: Mapping[str, Any]) -> Self:
        return cls(**{field.name: row[field.name] for field in fields(cls)})

    def obstacle(self, request: Request) -> str | None:
        """Why this version cannot score tonight's candidates."""
        if self.run_date > request.run_date:
            return f"was fitted for {self.run_date}, after the run date {request.run_date}"
        for name, kind in json.loads(self.features).items():
            if request.features.get(name) != kind:
                return f"needs the {kind} feature '{name}', which the campaign no longer has"
        control, *offers = json.loads(self.arms)
        if control != request.arms[0] or not set(offers) & set(request.arms):
            return f"was fitted on other arms: {', '.join([control, *offers])}"
        return None


def refit_reason(versions: list[Version], request: Request) -> str | None:
    known, last = _known(versions, request), last_attempt(versions, request)
    if not known:
        return "no model yet"
    if last is None:
        is_new_source = known[-1].source_key != request.source_key
        return "input changed" if is_new_source else "arms, features or settings changed"
    if last.data_fingerprint != request.data_fingerprint:
        is_old = (request.run_date - last.run_date).days >= request.refit_after_days
        if is_old or last.status == "rejected":
            return "data changed"
        if last is not known[-1]:
            return "arms, features or settings changed"
    if standing_version(versions, request) is None:
        return "no usable model"
    return "forced" if request.is_forced else None


def last_attempt(versions: list[Version], request: Request) -> Version | None:
    """The newest version with tonight's inputs and settings, rejected or not."""
    attempts = [each for each in _known(versions, request) if each.setup_key == request.setup_key]
    return attempts[-1] if attempts else None


def standing_version(versions: list[Version], request: Request) -> Version | None:
    """The version in use unless a new fit replaces it."""
    usable = [
        version
        for version in _known(versions, request)
        if version.status == "accepted"
        and version.source_key == request.source_key
        and version.obstacle(request) is None
    ]
    matching = [version for version in usable if version.setup_key == request.setup_key]
    return (matching or usable)[-1] if usable else None


def pinned_version(versions: list[Version], request: Request, name: str) -> Version:
    by_name = {version.model_version: version for version in versions}
    if name not in by_name:
        newest = ", ".join(sorted(by_name, reverse=True)[:5])
        raise InputError(
            f"targeting_model_version is '{name}', which is not in targeting__model_registry."
            + (
                f" Pin one of its versions ({newest}), or unset the var."
                if newest
                else " Unset it."
            )
        )
    if obstacle := by_name[name].obstacle(request):
        raise InputError(
            f"targeting_model_version is '{name}', which {obstacle}."
            " Pin another version, or unset the var."
        )
    return by_name[name]


def _known(versions: list[Version], request: Request) -> list[Version]:
    """Oldest first. A backfill sees no later model, and its own model never outranks one."""
    return sorted(
        (version for version in versions if version.run_date <= request.run_date),
        key=lambda version: (
            version.run_date,
            version.data_fingerprint == request.data_fingerprint,
            version.fit_number,
        ),
    )
