"""Pairs of terms that explain a fit's residuals together.

Trees split greedily, so they miss two features that say nothing alone. One matrix product
scores every pair.
"""

import numpy as np

from profit_targeting.learners.auto.dictionary import Block
from profit_targeting.learners.auto.regression import Linearised
from profit_targeting.learners.auto.sample import chunks
from profit_targeting.learners.auto.shapes import Shapes, thinned
from profit_targeting.learners.auto.terms import Condition, Curve, Product, Rule, Term, TermValues
from profit_targeting.learners.base import Floats, Integers

MOST_FEATURES = 80
MOST_RULES = 60
MOST_PAIRS = 20
ROWS_FOR_NOISE = 20_000  # a score needs every row, its standard error far fewer
LEAST_Z = 3.3
CUTS = np.arange(1, 48) / 48


def interactions(problem: Linearised, blocks: list[Block], shapes: Shapes) -> list[Term]:
    """Products and rules that would improve the fit for all rows, the treated, or the contrast."""
    sample = problem.sample
    terms = _terms_to_pair(blocks, shapes)
    slopes = [
        problem.level_slope,
        problem.effect_slope * sample.any_offer[sample.arm],
        problem.effect_slope * sample.contrast(sample.any_offer),
    ]
    z = _scores(problem, terms, slopes)
    values = TermValues(sample.x)
    found: list[Term] = []
    for row, column in _best_pairs(z.max(axis=0)):
        first, second, slope = terms[row], terms[column], slopes[z[:, row, column].argmax()]
        if isinstance(first, Curve) or isinstance(second, Curve):
            found.append(Product(first, second))
        found += _sharp_rules(values, first, second, problem.residual * slope, slope**2)
    return found


def _terms_to_pair(blocks: list[Block], shapes: Shapes) -> list[Term]:
    """One curve for each number, and the rules in use. What the fit uses comes first."""
    used = [term for block in blocks for term in block.terms]
    rules = [term for term in used if isinstance(term, Rule) and 0 < len(term.conditions) < 3]
    sides = [Rule((c._replace(negated=False),)) for rule in rules for c in rule.conditions]
    curves = {
        term.feature: term
        for term in shapes.get("line", []) + shapes.get("rank", [])
        if isinstance(term, Curve)
    }
    features = [term.feature for term in used if isinstance(term, Curve)]
    features += [condition.feature for rule in rules for condition in rule.conditions]
    numbers = [
        curves[feature] for feature in dict.fromkeys([*features, *curves]) if feature in curves
    ]
    flags = [*dict.fromkeys(rules + sides + shapes.get("flag", []))]
    return [*numbers[:MOST_FEATURES], *flags[:MOST_RULES]]


def _scores(problem: Linearised, terms: list[Term], slopes: list[Floats]) -> Floats:
    """For each slope, terms by terms: the z-score of their centred product in the residuals.

    With column = slope * first(x) * second(x), and sums over the rows,

        z = |sum(column * residual)| / sqrt(1 + sum(column^2))
    """
    x = problem.sample.x
    centres = TermValues(thinned(x)).matrix(terms).mean(axis=1, keepdims=True)
    stride = 1 + len(x) // ROWS_FOR_NOISE
    score, information = np.zeros((2, len(slopes), len(terms), len(terms)))
    for rows in chunks(len(x)):
        values = TermValues(x[rows]).matrix(terms) - centres
        squares = values[:, ::stride] ** 2
        for position, slope in enumerate(slopes):
            row_scores = (slope[rows] * problem.residual[rows]).astype(np.float32)
            score[position] += (values * row_scores) @ values.T
            scaled = squares * slope[rows][::stride].astype(np.float32)
            information[position] += stride * (scaled @ scaled.T)
    return np.asarray(np.abs(score) / np.sqrt(information + 1))


def _best_pairs(z: Floats) -> list[tuple[int, int]]:
    best = np.argsort(-np.triu(z), axis=None, kind="stable")[:MOST_PAIRS]
    return [divmod(pair, len(z)) for pair in best.tolist() if z.flat[pair] > LEAST_Z]


def _sharp_rules(
    values: TermValues, first: Term, second: Term, score: Floats, information: Floats
) -> list[Rule]:
    """The corners of the best cut in both terms, as in Lou and others' FAST (2013)."""
    if first == second:
        return []
    (rows, row_cuts), (columns, column_cuts) = _binned(values, first), _binned(values, second)
    shape = len(row_cuts) + 1, len(column_cuts) + 1
    cells = rows * shape[1] + columns
    scores, informations = (
        _corners(np.bincount(cells, each, shape[0] * shape[1]).reshape(shape).astype(np.float64))
        for each in (score, information)
    )
    means = scores / (informations + 1)
    strength = (means[0] - means[1] - means[2] + means[3]) ** 2 / (1 / (informations + 1)).sum(0)
    row, column = np.unravel_index(strength.argmax(), strength.shape)
    cuts = row_cuts[row], column_cuts[column]
    corners = [(*one, *other) for one in _sides(cuts[0]) for other in _sides(cuts[1])]
    return [*cuts, *(Rule(tuple(sorted(set(corner)))) for corner in corners)]


def _binned(values: TermValues, term: Term) -> tuple[Integers, list[Rule]]:
    """Each row's bin, and for each border the rule that holds on the bins below it."""
    if isinstance(term, Rule):
        return 1 - values.of(term).astype(np.int64), [term]
    assert isinstance(term, Curve)
    column = values.column(term.feature)
    known = np.clip(thinned(column[~np.isnan(column)]), term.knots[0], term.knots[-1])
    known = np.sort(np.append(known, term.knots[0]))
    borders = np.unique(known[(CUTS * len(known)).astype(np.int64)]).astype(np.float32)
    rules = [Rule((Condition(term.feature, border),)) for border in borders.tolist()]
    return np.searchsorted(borders, column), rules


def _corners(cells: Floats) -> Floats:
    """The sums in the four corners of every cut."""
    below = cells.cumsum(axis=0).cumsum(axis=1)
    both, first, second = below[:-1, :-1], below[:-1, -1:], below[-1:, :-1]
    return np.array([both, first - both, second - both, below[-1, -1] - first - second + both])


def _sides(rule: Rule) -> list[tuple[Condition, ...]]:
    if len(rule.conditions) > 1:
        return [rule.conditions]
    return [rule.conditions, (rule.conditions[0].opposite(),)]
