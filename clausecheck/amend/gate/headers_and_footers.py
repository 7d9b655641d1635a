"""This module finds the lines that look like page headers, footers and page numbers.

These are only candidates. A clause is compared both without them and with them, so a line of the rules that is mistaken
for a header is not reported as an amendment, while a change to it still is.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import accumulate, pairwise

MAX_LINE_LENGTH = 200
EDGE_DEPTH = 4  # the most lines in one header or footer
MIN_PAGE_LINES = 8

_PAGE = r"page \d{1,4}(?: ?(?:of|/) ?\d{1,4})?"
_OWNER = r"(?:[A-Z\d][\w.,&/\u2013-]*\s|(?:of|and|the|by)\s){0,14}"
_COPYRIGHT = rf"(?:(?:©|\([cC]\)|Copyright)\s?){{1,3}}{_OWNER}(?i:all rights reserved\.?)?"
_PAGE_MARK = re.compile(
    rf"(?:(?i:{_PAGE})\s)?(?=©|Copyright|\([cC]\) (?:Copyright|\d{{4}})){_COPYRIGHT}\s?(?i:{_PAGE}|\d{{1,4}})?\s?"
    rf"|[\[(\u2013\u2014 -]*(?i:{_PAGE})[\])\u2013\u2014 -]*|[\u2013\u2014-] ?\d{{1,4}} ?[\u2013\u2014-]\s"
)
_BESIDE_PAGE_COUNT = re.compile(r".{0,100}\bPage \d{1,4} of \d{1,4}|Page \d{1,4} of \d{1,4}\s.{0,100}")
_PAGE_NUMBER = re.compile(
    r"(?:[\u2013\u2014-] ?(?=\d+ ?[\u2013\u2014-]))?(\d{1,4})(?: ?(?:of|/) ?\d{1,4}| ?[\u2013\u2014-])?"
)
_NUMBER = re.compile(r"(?<![\d.])\d{1,4}(?![\d.])")
_WORD = re.compile(r"\w+")
_OBLIGES = re.compile(r"\b(?:shall|must|may|will)\b")
_LETTERED = re.compile(r"\([A-Z]\)(?! (?:Copyright|\d{4}))")
_HEADER_WORDS = frozenset({"cme", "group", "nymex", "comex", "cbot", "rulebook", "chapter", "page", "of", "continued"})

# The words that make a line say something, and the lower-case words that a header has without doing so.
_VERB = re.compile(
    r"(?i)\b(?:shall|must|(?-i:may)|may (?:not|be)|will|is|are|was|were|be|been|has|have|not|no longer|can(?:not)?"
    r"|expires?|ceases?|ends|stops|appl(?:y|ies)|settles|delist\w*|suspended|withdrawn|repealed|rescinded|revoked"
    r"|superseded|terminate[sd]?|halted|void|waived|prohibited|deleted|cancell?ed|discontinued|closed)\b"
)
_LABEL_WORD = re.compile(
    r"(?i).|an|and|as|at|by|for|from|in|on|the|to|rules?|sheet|edition|version|revision|revised|updated|last|printed"
    r"|copy|draft|public|confidential|internal|use|only|exhibit|section|submission|dated?|effective|trade|options?"
    rf"|futures|contracts?|exchange|cont|inc|{'|'.join(sorted(_HEADER_WORDS))}"
)
_AMOUNT = re.compile(r"[$\u00a5] ?[\d.]|\d ?%|(?<![\w.])0?\.\d")
_BOILERPLATE = re.compile(
    r"(?i)all rights reserved|this page (?:is |has been )?(?:intentionally )?left blank|\S*(?:@|www\.|://|\.com\b)\S*"
    r"|\S+\.(?:docx?|pdf|html?)\b|\(c\)"
)
_COUNT = re.compile(rf"(?i){_PAGE}|^[\W\d]*?\d{{1,4}}\s(?=\D*$)|(?<=\D)\s\d{{1,3}}$")


def sentence_in(line: str) -> str:
    """Return what a header or footer says, without its page number, or "" if it only labels the page."""
    words = _BOILERPLATE.sub(" ", line)
    own = [word for word in re.findall(r"[^\W\d]+", words) if not _LABEL_WORD.fullmatch(word)]
    is_prose = sum(word.islower() for word in own) + words.rstrip().endswith(".") * any(map(str.islower, own)) > 1
    says = is_prose or len(own) > 7 or _VERB.search(words) or _AMOUNT.search(words)
    return " ".join(_COUNT.sub(" ", line).split()) if says else ""


def header_and_footer_lines(
    pages: list[list[str]], rule_number: re.Pattern[str], *, has_title: bool = True
) -> set[int]:
    """Return the candidates' positions among the lines of all the pages. A whole filing has no title to repeat."""
    lines = [line.strip() for page in pages for line in page]
    marks = {at for at, line in enumerate(lines) if _is_page_mark(line)}
    if len(pages) > 1:
        starts = [0, *accumulate(map(len, pages[:-1]))]
    else:
        marks |= _bare_page_numbers(lines)
        starts = [0, *sorted(marks)]
    if len(starts) == 1:
        return set()
    spans = pairwise([*starts, len(lines)])
    bodies = [body for span in spans if (body := [at for at in range(*span) if lines[at] and at not in marks])]
    numbered = (at for at, line in enumerate(lines) if at not in marks and rule_number.search(line))
    first_rule = next(numbered, len(lines)) if has_title else 0
    return marks | set(_take_from_page_edges(lines, bodies, first_rule, rule_number))


def _take_from_page_edges(
    lines: list[str], bodies: list[list[int]], first_rule: int, rule_number: re.Pattern[str]
) -> Iterator[int]:
    """Remove and yield each page's outermost lines, as long as they recur, name the chapter or number the page."""
    title = Counter(line for line in lines[:first_rule] if line)
    title_words = _words(" ".join(title))
    for edge in (0, -1) * EDGE_DEPTH:
        outermost = {
            number: body[edge]
            for number, body in enumerate(bodies, 1)
            if body and _could_be_header(lines[body[edge]], rule_number)
        }
        repeated = _repeated({number: lines[at] for number, at in outermost.items()}, len(bodies))
        for number, at in outermost.items():
            line = lines[at]
            page_number = _PAGE_NUMBER.fullmatch(line)
            if at < first_rule:
                names_chapter = title[line] > 1 or ("rulebook" in _words(line) and _names_chapter(line, title_words))
            else:
                names_chapter = line in title or _names_chapter(line, title_words)
            if number in repeated or names_chapter or (page_number and int(page_number[1]) == number):
                yield bodies[number - 1].pop(edge)
                if at < first_rule:
                    title[line] -= 1


def _words(line: str) -> set[str]:
    return set(_WORD.findall(line.casefold()))


def _is_page_mark(line: str) -> bool:
    """Return whether a line is a page count, a copyright line or the rulebook's name, which may stand anywhere."""
    if not line or len(line) > MAX_LINE_LENGTH:
        return False
    if "Page" in line and _BESIDE_PAGE_COUNT.fullmatch(line) and not _OBLIGES.search(line):
        return True
    if "rulebook" in line.casefold() and not line.endswith((".", ",", ";")):
        words = _words(line)
        return len(words) > 1 and all(word in _HEADER_WORDS or word[0].isdigit() for word in words)
    return bool(_PAGE_MARK.fullmatch(line.replace("\t", " ") + " "))


def _bare_page_numbers(lines: list[str]) -> set[int]:
    """Return the numbers that stand alone and count up a page apart, for a text without form feeds."""
    run: list[int] = []
    for at, line in enumerate(lines):
        if line.isdecimal() and len(line) < 4 and not any(lines[at - 1 : at] + lines[at + 1 : at + 2]):
            follows = int(line) == int(lines[run[-1]]) + 1 and at - run[-1] > MIN_PAGE_LINES if run else int(line) < 3
            run += [at] if follows else []
    return set(run) if len(run) > 1 else set()


def _could_be_header(line: str, rule_number: re.Pattern[str]) -> bool:
    return len(line) <= MAX_LINE_LENGTH and not (
        _OBLIGES.search(line) or _LETTERED.match(line) or rule_number.search(line)
    )


def _names_chapter(line: str, title_words: set[str]) -> bool:
    """Return whether a line only names the chapter. In a chapter of two pages, such a header shows just once."""
    words = _words(line)
    own = {word for word in words - _HEADER_WORDS - title_words if not ("page" in words and word.isdecimal())}
    return bool(words & _HEADER_WORDS - {"of"}) and not own and not line[0].islower() and not line.endswith(".")


def _repeated(edge_lines: dict[int, str], page_count: int) -> set[int]:
    """Return the pages whose edge line recurs, apart from its page number. Left and right pages may differ."""
    pages: defaultdict[str, set[int]] = defaultdict(set)
    for number, line in edge_lines.items():
        for form in _forms(line, number):
            pages[form].add(number)
    return {
        number
        for form, numbers in pages.items()
        # Two rules can well end their pages with the same sentence.
        if len(numbers) >= max(3 if form.endswith(".") and form.count(" ") > 3 else 2, (page_count - 1) // 2)
        for number in numbers
    }


def _forms(line: str, page_number: int) -> Iterator[str]:
    yield line
    for match in _NUMBER.finditer(line):
        yield f"{line[: match.start()]}<page{int(match[0]) - page_number:+}>{line[match.end() :]}"
