"""What the reader has to tell about a file. Its copy keeps it for the nights to come."""

import json
from collections import defaultdict
from collections.abc import Mapping, Sequence
from pathlib import Path

import pyarrow.parquet as pq

KEY = "targeting_notes"
MAX_NOTES = 50


def as_metadata(notes: Sequence[str]) -> dict[str, str]:
    return {KEY: json.dumps(list(notes))}


def stored_notes(parts: Mapping[Path, Path]) -> list[str]:
    """Each note of these sources' copies once, with the files that it is about."""
    sources = defaultdict(list)
    for source, part in parts.items():
        metadata = pq.read_metadata(part).metadata or {}
        for note in json.loads(metadata.get(KEY.encode(), "[]")):
            sources[note].append(source)
    notes = [
        f"'{first.name}'" + (f" and {len(others)} more" if others else "") + f": {note}"
        for note, (first, *others) in sources.items()
    ]
    if len(notes) > MAX_NOTES:
        notes[MAX_NOTES:] = [f"{len(notes) - MAX_NOTES} more notes are not shown"]
    return notes
