"""This module prints a failed case as a scenario that `clausecheck run --cases` takes as it is."""

import msgspec

from clausecheck.certify.judging.finding import Finding
from clausecheck.certify.scenarios.phrases import FACTS, OUTCOMES, Phrase
from clausecheck.protocol.values import Json
from clausecheck.reference.rulebook import Rulebook


def as_scenario(rulebook: Rulebook, name: str, finding: Finding) -> str:
    """Return the scenario, or nothing where the system broke down before there was an outcome to expect."""
    chapter = rulebook.chapters[finding.params["product"]]
    facts = _facts(finding.method, finding.params | {"product": chapter.spelled or chapter.name})
    outcomes = _outcomes(rulebook, finding)
    if not (facts and outcomes):
        return ""
    lines = [f"Feature: {name}", f"  @{finding.clause}", f"  Scenario: {name}"]
    for keyword, sentences in (("Given", facts), ("Then", outcomes)):
        lines += [f"    {'And' if n else keyword} {sentence}" for n, sentence in enumerate(sentences)]
    return "\n".join(lines) + "\n"


def _cover(phrases: list[Phrase], values: Json) -> list[str]:
    """Return sentences that say all the values, or none where the vocabulary cannot."""
    left, sentences = dict(values), []
    for phrase in phrases:
        if phrase.into:
            entries = left.get(phrase.into, [])
            if entries and all(_entry(phrase.into, entry) for entry in entries):
                sentences += [_entry(phrase.into, entry) for entry in left.pop(phrase.into)]
        elif phrase.says(left):
            sentences.append(phrase.write(left))
            left = {name: value for name, value in left.items() if name not in {*phrase.slots, *phrase.fixed}}
    return [] if left else sentences


def _entry(into: str, entry: Json) -> str:
    return next((phrase.write(entry) for phrase in FACTS if phrase.into == into and phrase.says(entry)), "")


def _facts(method: str, params: Json) -> list[str]:
    return _cover([phrase for phrase in FACTS if phrase.method in ("", method)], params)


def _stated(method: str, fields: Json) -> list[str]:
    return _cover([p for p in OUTCOMES if p.method == method and not p.judge], msgspec.to_builtins(fields))


def _outcomes(rulebook: Rulebook, finding: Finding) -> list[str]:
    if finding.scenario:
        return [finding.scenario]
    stated = [(choices, _stated(finding.method, fields)) for choices, fields in finding.expected]
    if not stated:
        return []
    for reading in rulebook.readings.keys() & stated[0][0].keys():
        rows = {choices.get(reading): sentences for choices, sentences in reversed(stated)}
        differ = any(sentences != stated[0][1] for sentences in rows.values())
        if (
            differ
            and rows.keys() == rulebook.readings[reading].values.keys()
            and all(len(row) == 1 for row in rows.values())
        ):
            table = "".join(f"\n      | {value} | {rows[value][0]} |" for value in rulebook.readings[reading].values)
            return [f"by its reading of {reading}:{table}"]
    return stated[0][1]
