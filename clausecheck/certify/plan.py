"""Everything that a run is to do, worked out without pytest, so that what ran can be held against it."""

from collections import Counter

from clausecheck.certify.checks import Check, all_checks
from clausecheck.certify.scenarios.library import Scenario, compile_feature, features_of
from clausecheck.certify.settings import Settings
from clausecheck.certify.tally import Heading
from clausecheck.chapters import CHAPTERS
from clausecheck.parts import Chapter
from clausecheck.reference.fixtures import Fixture, shipped_fixtures
from clausecheck.reference.readings import binding


def fixture_heading(fixture: Fixture) -> Heading:
    return Heading(fixture.name, "fixture", fixture.grade, (fixture.clause,), fixture.source)


def chapters(settings: Settings) -> list[Chapter]:
    products = settings.products()
    return [chapter for name, chapter in CHAPTERS.items() if name in products]


def scenarios(settings: Settings) -> dict[Heading, Scenario]:
    shipped = [feature for chapter in chapters(settings) for feature in features_of(chapter)]
    own = [compile_feature(text, name) for name, text in settings.features.items()]
    return {
        scenario.heading(grade): scenario
        for grade, features in (("model-labelled", shipped), ("user", own))
        for feature in features
        for scenario in feature.scenarios
        if scenario.tags[0] in settings.clauses
    }


def fixtures(settings: Settings) -> list[Fixture]:
    return [
        fixture
        for fixture in shipped_fixtures() + settings.cases
        if fixture.clause in settings.clauses and fixture.assumes.items() <= binding(settings.pins).items()
    ]


def checks(settings: Settings) -> list[Check]:
    return [
        check
        for check in all_checks()
        if not set(check.heading.clauses).isdisjoint(settings.clauses) and check.applies(settings)
    ]


def planned(settings: Settings) -> Counter[Heading]:
    """How many tests each heading stands for, in the order in which they are reported."""
    tests = Counter({heading: len(scenario.examples) for heading, scenario in scenarios(settings).items()})
    tests.update(map(fixture_heading, fixtures(settings)))
    tests.update(check.heading for check in checks(settings))
    return tests
