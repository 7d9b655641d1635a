"""Lists the lifecycle tests of a run: one history, the state machine, and the scenarios that are tagged @lifecycle."""

from collections.abc import Collection, Mapping, Sequence

from clausecheck.base.errors import UserError
from clausecheck.certify.scenarios.library import Scenario, compile_feature, features_of
from clausecheck.certify.tally import Heading
from clausecheck.lifecycle.rulings import clauses_of
from clausecheck.parts import Chapter
from clausecheck.protocol.book_messages import BOOK_METHODS, NEEDED
from clausecheck.protocol.core_messages import Description

HISTORY = "A book follows the chapter through a history of trades, exercises and expiries"
MACHINE = "A book follows the chapter through short histories around hard dates"


def keeps_a_book(description: Description, product: str) -> bool:
    return not BOOK_METHODS.keys().isdisjoint(description.products.get(product, ()))


def missing_methods(description: Description, product: str) -> str:
    """Return a sentence if the product declares some lifecycle methods but not all that are needed."""
    missing = [method for method in NEEDED if method not in description.products.get(product, ())]
    is_short = missing and keeps_a_book(description, product)
    return f"{product} declares lifecycle methods, so it also needs {', '.join(missing)}" if is_short else ""


class BookPlan:
    """Raises UserError if the system has no book to test in the selected chapters."""

    def __init__(
        self, chapters: Sequence[Chapter], clauses: Collection[str], features: Mapping[str, str], system: Description
    ) -> None:
        self.chapters = [chapter for chapter in chapters if keeps_a_book(system, chapter.name)]
        if not self.chapters:
            raise UserError(f"--lifecycle needs a selected product that declares {', '.join(NEEDED)}")
        for problem in filter(None, (missing_methods(system, chapter.name) for chapter in self.chapters)):
            raise UserError(problem)
        self.resettable = [chapter for chapter in self.chapters if "book_reset" in system.products[chapter.name]]

        def heading(name: str, id: str, played: Sequence[Chapter]) -> Heading:
            judged = tuple(clause for chapter in played for clause in clauses_of(chapter) if clause in clauses)
            return Heading(name, "property", "oracle", judged, id=id)

        self.history = heading(HISTORY, "lifecycle/history", self.chapters)
        self.machine = heading(MACHINE, "lifecycle/machine", self.resettable)
        # A shipped scenario was worked out from the held numbers, which a proposed amendment may change.
        shipped = [
            feature for chapter in self.resettable if not _is_amended(chapter) for feature in features_of(chapter)
        ]
        own = [compile_feature(text, name) for name, text in features.items()]
        self.scenarios: dict[Heading, Scenario] = {
            scenario.heading(grade): scenario
            for grade, files in (("model-labelled", shipped), ("user", own))
            for feature in files
            for scenario in feature.book_scenarios
            if scenario.tags[0] in clauses
        }

    @property
    def headings(self) -> list[Heading]:
        return [self.history, *self.scenarios, *([self.machine] if self.resettable else [])]


def _is_amended(chapter: Chapter) -> bool:
    return bool(chapter.amended_days) or any(change.grade == "user" for change in chapter.changes)
