"""This module recovers from a redline the chapter's text before the change.

An underline can mean an insertion or mere emphasis. It never alters the new text, so it decides nothing; here each one
is taken as an insertion, unless it is on a heading or leaving it in gives the registered text.
"""

import re
from collections.abc import Mapping
from dataclasses import replace
from difflib import SequenceMatcher

from clausecheck.amend.gate.copies import Excerpt, Passage, split, subsets
from clausecheck.amend.gate.headings import rule_number
from clausecheck.amend.gate.reading import marks
from clausecheck.amend.gate.reading.markup import plain_line
from clausecheck.amend.gate.redline import MAX_COMPARED_WORDS


def old_clauses(excerpt: Excerpt, chapter: str, stored: Mapping[str, str]) -> dict[str, Passage]:
    text = _headings_plain(excerpt.text, chapter)
    least = split(replace(excerpt, text=marks.before(text)), "", chapter, stored).clauses
    if marks.UNDERLINED not in text:
        return least
    most = split(replace(excerpt, text=marks.before(text, underlines_insert=False)), "", chapter, stored).clauses
    for name in most.keys() & stored.keys():
        if not (name in least and least[name].matches(stored[name])):
            least |= {name: found} if (found := _between(least.get(name), most[name], stored[name], excerpt)) else {}
    return least


def is_plainly_redline(text: str) -> bool:
    """Return whether the text has marks other than whole underlined lines, which any document may have."""
    underlined = (line for line in text.split("\n") if marks.UNDERLINED in line)
    return marks.DELETED in text or marks.INSERTED in text or not all(map(marks.is_all_underlined, underlined))


def _headings_plain(text: str, chapter: str) -> str:
    """Remove the underline from each heading, unless the text under it is new too."""
    heading = re.compile(rf"(?:Rule )?{rule_number(chapter).pattern}(?!.*[a-z]\.$)|(?i:chapter )|[^a-z]{{8,}}$")
    lines, body_is_new = text.split("\n"), False
    for at in reversed(range(len(lines))):
        if plain := plain_line(marks.after(lines[at]).strip()):
            if not heading.match(plain):
                body_is_new = not marks.before(lines[at]).strip()
            elif marks.is_all_underlined(lines[at]) and not body_is_new:
                lines[at] = marks.not_underlined(lines[at])
    return "\n".join(lines)


def _between(least: Passage | None, most: Passage, stored: str, excerpt: Excerpt) -> Passage | None:
    """Return the registered text, if keeping some of the underlined words gives it."""
    if most.matches(stored):
        return most
    few, many = least.text.split() if least else [], most.text.split()
    if max(len(few), len(many)) > MAX_COMPARED_WORDS:
        return None
    steps = SequenceMatcher(None, few, many, autojunk=False).get_opcodes()
    for kept in subsets([at for at, step in enumerate(steps) if step[0] != "equal"]):
        words = [word for at, (_, a, b, c, d) in enumerate(steps) for word in (many[c:d] if at in kept else few[a:b])]
        if (found := Passage.of(" ".join(words), from_pdf=excerpt.from_pdf)).matches(stored):
            return found
    return None
