"""Chooses each classifier's hyperparameters by five-fold cross-validation.

By default all candidates are screened on one fold, and only the best quarter meet the other four.
"""

import json
import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np
import pandas as pd
import pyarrow as pa

from firmstress.annual_pd.folds import assign_folds, examples_of
from firmstress.estimators.features import Features
from firmstress.estimators.learning import FOLDS, Candidate, Examples, Learner, Purpose, Scorer
from firmstress.estimators.metrics import f2_at_even_odds, log_score
from firmstress.estimators.sampling import at_most, enough_rows
from firmstress.estimators.trees import Forest, ForestLearner, has_rows_to_spare
from firmstress.warehouse.errors import NotEstimableError
from firmstress.warehouse.frames import Floats, Integers, floats, nested
from firmstress.warehouse.settings import Settings
from firmstress.warehouse.workers import run_jobs

TRIALS = nested(
    {
        "hyperparameters": pa.string(),
        "folds": pa.int32(),
        "score": pa.float64(),
        "is_chosen": pa.bool_(),
    }
)


@dataclass(frozen=True)
class Folds:
    """The training examples split into folds, prepared once for all learners.

    Each part learned its preprocessing from its own rows.
    """

    training: list[Examples]
    held_out: list[Examples]
    of_rows: Integers

    @classmethod
    def prepare(
        cls,
        rows: pd.DataFrame,
        of_rows: Integers,
        to_examples: Callable[[pd.DataFrame], Examples],
        settings: Settings,
    ) -> "Folds":
        is_quick = settings.search == "quick"
        size = enough_rows(floats(rows["outcome"])) if is_quick else len(rows)

        def fold(left_out: int) -> tuple[Examples, Examples]:
            kept = at_most(np.flatnonzero(of_rows != left_out), size, settings.seed + left_out)
            part = to_examples(rows.iloc[kept])
            held_out = examples_of(rows[of_rows == left_out], part.features, part.about)
            # The five parts hold the data up to four times over, and only serve to compare fits.
            matrix = part.matrix.astype(np.float32)
            return replace(part, matrix=matrix, may_be_sampled=is_quick), held_out

        jobs = [partial(fold, k) for k in range(FOLDS)]
        parts = run_jobs("preparing folds", jobs, settings, stay_local=True)
        training, held_out = map(list, zip(*parts, strict=True))
        return cls(training, held_out, of_rows)


@dataclass
class Search:
    """The state of one learner's search for hyperparameters."""

    learner: Learner
    candidates: list[Candidate]
    # The candidates still in the running, and each one's loss on the folds that it has met.
    running: list[int]
    losses: dict[int, dict[int, float]] = field(default_factory=dict)
    # Held out, by candidate and fold.
    log_odds: dict[tuple[int, int], Floats] = field(default_factory=dict)
    problem: str | None = None
    # The final fit gives the held-out scores, so that no fold needs a full fit.
    is_out_of_bag: bool = False

    def record(self, at: int, fold: int, trial: "_Trial") -> None:
        self.losses.setdefault(at, {})[fold] = trial.loss
        if len(trial.log_odds):
            self.log_odds[at, fold] = trial.log_odds

    def has_met(self, fold: int, with_scores: bool) -> bool:
        at = self.running[0]
        return (at, fold) in self.log_odds if with_scores else fold in self.losses.get(at, ())

    def narrow(self, count: int) -> None:
        """Leave in the running only the `count` candidates with the lowest mean loss."""
        best = sorted(self.running, key=lambda at: np.mean(list(self.losses[at].values())))
        self.running = sorted(best[:count])
        self.log_odds = {key: each for key, each in self.log_odds.items() if key[0] in self.running}

    @property
    def remaining(self) -> list[Candidate]:
        return [self.candidates[at] for at in self.running]


@dataclass(frozen=True)
class Tuned:
    """A learner's final fit, with the hyperparameters that won and all that were tried."""

    features: Features
    scorer: Scorer
    hyperparameters: Candidate
    # Empty for the classification, which needs no calibration.
    held_out_log_odds: Floats
    trials: pd.DataFrame


@dataclass(frozen=True)
class _Trial:
    loss: float
    log_odds: Floats


def tune(
    learners: Mapping[str, Learner],
    rows: pd.DataFrame,
    to_examples: Callable[[pd.DataFrame], Examples],
    purpose: Purpose,
    settings: Settings,
    to_fold_examples: Callable[[pd.DataFrame], Examples] | None = None,
) -> dict[str, Tuned | str]:
    """Choose each learner's hyperparameters, and return its final fit or why it has none."""
    by_firm = not purpose.is_classification or settings.split != "row"
    try:
        of_rows = assign_folds(rows, settings.seed, by_firm=by_firm)
        folds = Folds.prepare(rows, of_rows, to_fold_examples or to_examples, settings)
        searches = _cross_validate(learners, folds, purpose, settings)
        # The folds take more memory than the whole, so they make way for it.
        del folds
        (whole,) = run_jobs("preparing", [partial(to_examples, rows)], settings, stay_local=True)
    except NotEstimableError as problem:
        return dict.fromkeys(learners, str(problem))
    standing = {name: search for name, search in searches.items() if search.problem is None}
    jobs = [
        partial(_final_fit, each.learner, each.remaining, examples, purpose)
        for each in standing.values()
        for examples in [replace(whole, folds=of_rows) if each.is_out_of_bag else whole]
    ]
    fits = run_jobs("final fits", jobs, settings)

    results: dict[str, Tuned | str] = {name: str(each.problem) for name, each in searches.items()}
    for (name, search), fit in zip(standing.items(), fits, strict=True):
        if isinstance(fit, str):
            results[name] = fit
            continue
        scorer, out_of_bag = fit
        for fold, trial in enumerate(out_of_bag):
            search.record(search.running[0], fold, trial)
        held_out = np.empty(0 if purpose.is_classification else len(of_rows))
        for fold in range(FOLDS) if len(held_out) else ():
            held_out[of_rows == fold] = search.log_odds[search.running[0], fold]
        trials = _trials(search, purpose)
        results[name] = Tuned(whole.features, scorer, search.remaining[0], held_out, trials)
    return results


def _cross_validate(
    learners: Mapping[str, Learner], folds: Folds, purpose: Purpose, settings: Settings
) -> dict[str, Search]:
    """Search until each learner has one candidate left, or a problem."""
    searches, outcome = {}, np.concatenate([each.outcome for each in folds.held_out])
    is_quick_pd = not (purpose.is_classification or purpose.is_exhaustive)
    for name, learner in learners.items():
        candidates = learner.candidates(purpose)
        searches[name] = Search(learner, candidates, list(range(len(candidates))))
        if is_quick_pd and isinstance(learner, ForestLearner):
            searches[name].is_out_of_bag = has_rows_to_spare(outcome)
    screening = replace(purpose, is_screening=True)

    if purpose.is_exhaustive:
        _compare(searches, folds, range(FOLDS), purpose, settings, keeps_scores=False)
    else:
        wide = {name: search for name, search in searches.items() if len(search.running) > 1}
        _compare(wide, folds, [0], screening, settings, keeps_scores=not purpose.is_classification)
    for search in searches.values():
        if search.losses and search.problem is None:
            search.narrow(1 if purpose.is_exhaustive else math.ceil(len(search.running) / 4))
        # Held-out scores set a probability's calibration, so they must come from full fits.
        if isinstance(search.learner, ForestLearner):
            search.log_odds.clear()

    if purpose.is_classification:
        _compare(searches, folds, range(FOLDS), screening, settings, keeps_scores=False)
    else:
        refitted = {k: each for k, each in searches.items() if not each.is_out_of_bag}
        _compare(refitted, folds, range(FOLDS), purpose, settings, keeps_scores=True)
    for search in searches.values():
        if search.problem is None:
            search.narrow(1)
    return searches


def _compare(
    searches: Mapping[str, Search],
    folds: Folds,
    which: Iterable[int],
    purpose: Purpose,
    settings: Settings,
    *,
    keeps_scores: bool,
) -> None:
    keys = [
        (name, k)
        for name, search in searches.items()
        for k in which
        if search.problem is None and not search.has_met(k, keeps_scores)
    ]
    jobs = [
        partial(
            _try,
            searches[name].learner,
            searches[name].remaining,
            folds.training[k],
            folds.held_out[k],
            purpose,
            keeps_scores,
        )
        for name, k in keys
    ]
    for (name, fold), tried in zip(keys, run_jobs("cross-validation", jobs, settings), strict=True):
        search = searches[name]
        if isinstance(tried, str):
            search.problem = tried
            continue
        for at, trial in zip(search.running, tried, strict=True):
            search.record(at, fold, trial)


def _try(
    learner: Learner,
    candidates: Sequence[Candidate],
    training: Examples,
    held_out: Examples,
    purpose: Purpose,
    keeps_scores: bool,
) -> list[_Trial] | str:
    trials = []
    try:
        for scorer in learner.fits(training, candidates, purpose):
            log_odds = scorer.log_odds(held_out.matrix)
            loss = (
                -f2_at_even_odds(log_odds, held_out.outcome)
                if purpose.is_classification
                else log_score(log_odds, held_out.outcome)
            )
            trials.append(_Trial(loss, log_odds if keeps_scores else np.empty(0)))
    except NotEstimableError as problem:
        return str(problem)
    return trials


def _final_fit(
    learner: Learner, chosen: Sequence[Candidate], whole: Examples, purpose: Purpose
) -> tuple[Scorer, list[_Trial]] | str:
    """The fit to all rows, and for a forest that knows their folds its trial in each."""
    try:
        scorer = next(learner.fits(whole, chosen, purpose))
    except NotEstimableError as problem:
        return str(problem)
    if whole.folds is None or not isinstance(scorer, Forest):
        return scorer, []
    log_odds, folds = scorer.out_of_bag(whole), [whole.folds == k for k in range(FOLDS)]
    return scorer, [_Trial(log_score(log_odds[k], whole.outcome[k]), log_odds[k]) for k in folds]


def _trials(search: Search, purpose: Purpose) -> pd.DataFrame:
    sign = -1 if purpose.is_classification else 1
    return pd.DataFrame(
        {
            "hyperparameters": json.dumps(search.candidates[at]),
            "folds": len(losses),
            "score": sign * np.mean(list(losses.values())),
            "is_chosen": at in search.running,
        }
        for at, losses in search.losses.items()
    )
