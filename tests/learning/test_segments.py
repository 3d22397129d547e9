import numpy as np

from profit_targeting.stored.encoding import Encoder, Feature
from profit_targeting.stored.segments import Segments


def labels_by_value(feature, values, effects):
    x = np.repeat(np.array(values, dtype=np.float32), 200)[:, None]
    segments = Segments.fit(Encoder([feature], []), x, np.repeat(effects, 200) * 1.0)
    return [segments.labels[leaf] for leaf in segments.leaves(x[::200])]


def test_numbers_are_described_by_values_that_occur():
    assert labels_by_value(Feature("visits", "number"), [1, 2, 5, 9, np.nan], [0, 0, 3, 9, 9]) == [
        "visits up to 2",
        "visits up to 2",
        "visits above 2 and up to 5",
        "visits above 5 or missing",
        "visits above 5 or missing",
    ]


def test_a_gap_can_be_a_segment():
    labels = labels_by_value(Feature("age", "number"), [1, 2, np.nan], [0, 0, 5])
    assert labels == ["age is known", "age is known", "age is missing"]


def test_dates_read_as_dates_or_ages():
    assert labels_by_value(Feature("joined", "date"), [31, 59], [0, 1])[0] == (
        "joined up to 1970-02-01"
    )
    assert labels_by_value(Feature("joined", "date", is_age=True), [31, 59], [0, 1])[1] == (
        "days since joined above 31"
    )


def test_many_categories_are_described_by_the_few_others():
    feature = Feature("device", "text", categories=["a", "b", "c", "d"])
    assert labels_by_value(feature, [0, 1, 2, 3], [0, 0, 4, 0])[1:3] == [
        "device is not c",
        "device is c",
    ]


def test_an_effect_that_is_the_same_for_all_has_one_segment():
    assert labels_by_value(Feature("x", "number"), [1, 2], [3, 3]) == ["everyone"] * 2
