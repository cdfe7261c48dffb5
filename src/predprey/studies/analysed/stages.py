"""The stages that analyse one series, or one set of trials. Their fields are its question."""

from abc import abstractmethod
from collections.abc import Sequence
from typing import Self

from predprey.analysis.analyse import analyse
from predprey.analysis.options import Options
from predprey.analysis.question import Question
from predprey.analysis.result import Result, SeriesResult, TrialResult
from predprey.analysis.series.question import SeriesQuestion
from predprey.analysis.trials.question import TrialOptions, TrialQuestion
from predprey.models.mechanism import Mechanism
from predprey.series.trials import Trials
from predprey.studies.analysed.batch import write_batch
from predprey.studies.engine.by_value import StoredCase, StoredTable, WholeModel
from predprey.studies.engine.stage import Stage, Work


class AnalysisStage(Stage):
    """A question in a form that can be stored, and that identifies its result."""

    @property
    @abstractmethod
    def question(self) -> Question:
        """The question that these fields hold."""

    def write(self, work: Work, result: Result) -> None:
        write_batch(work.outputs[0], self.model_dump(mode="json"), result)

    def run(self, work: Work) -> None:
        self.write(work, analyse(self.question, work.each))


class CompareSeries(AnalysisStage, Options):
    case: StoredCase
    models: list[WholeModel]
    wider: WholeModel | None
    catalogue_models: list[str]
    seed: int
    tried_mechanisms: Sequence[Mechanism] = ()
    trial_profile: StoredTable | None = None

    @classmethod
    def asking(cls, question: SeriesQuestion) -> Self:
        return cls.of(
            question.options,
            case=question.case,
            models=question.models,
            wider=question.wider,
            catalogue_models=question.catalogue_models,
            seed=question.seed,
            tried_mechanisms=question.mechanisms,
            trial_profile=question.trial_profile,
        )

    @property
    def question(self) -> SeriesQuestion:
        return SeriesQuestion(
            self.case,
            self.models,
            Options.of(self),
            self.seed,
            self.wider,
            self.catalogue_models,
            self.tried_mechanisms,
            self.trial_profile,
        )


class AnalyseTrials(AnalysisStage, TrialOptions):
    case: Trials
    models: list[WholeModel]
    wider: WholeModel | None
    seed: int
    own_models: Sequence[str] = ()

    @classmethod
    def asking(cls, question: TrialQuestion) -> Self:
        return cls.of(
            question.options,
            case=question.trials,
            models=question.models,
            wider=question.wider,
            seed=question.seed,
            own_models=question.own_models,
        )

    @property
    def question(self) -> TrialQuestion:
        options = TrialOptions.of(self)
        return TrialQuestion(
            self.case, self.models, options, self.seed, self.wider, self.own_models
        )


STAGES: dict[str, type[CompareSeries] | type[AnalyseTrials]] = {
    SeriesResult.KIND: CompareSeries,
    TrialResult.KIND: AnalyseTrials,
}
