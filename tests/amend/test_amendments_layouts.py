"""These tests lay the five chapters out again. A layout is not an amendment, and it hides no edit."""

import re
import textwrap
from io import BytesIO
from pathlib import Path

import pytest

from clausecheck.amend.gate import clause_texts
from clausecheck.amend.gate.changes import changes
from clausecheck.amend.gate.copies import Excerpt, split
from clausecheck.amend.gate.documents import read_document, read_documents
from clausecheck.amend.gate.reading.markup import read_markdown
from tests.support import RULEBOOK, SHARED, clausecheck, needs_shared

pytestmark = needs_shared
REGISTER = RULEBOOK.register
PRODUCTS = ["aluminum", "gsci", "crude", "copper", "audjpy"]
every_chapter = pytest.mark.parametrize("product", PRODUCTS)

# A number of each chapter, and the clause that has it.
EDITS = {
    "aluminum": ("3:00", "3:30", "XX.07(A)"),
    "gsci": ("12.50", "1.250", "401A01.C"),
    "crude": ("0.001", "0.01", "310.06"),
    "copper": ("589", "598", "117103"),
    "audjpy": ("0.045", "0.055", "309A01.C"),
}


def chapter(product):
    return (SHARED / "rulebook" / f"{product}.txt").read_text(encoding="utf-8")


def amended(text):
    return found_in(read_document(read_markdown(Path("copy"), text), REGISTER))


def amended_file(path):
    return found_in(*read_documents([path], REGISTER))


def found_in(document):
    assert document.unread == []
    return {change.id: change.how for copy in document.copies for change in changes(copy, REGISTER)}


def wrap(text, width, **options):
    return "\n".join(textwrap.fill(line, width, **options) for line in text.split("\n"))


def refill(text, width, **options):
    paragraphs = re.split(r"\n\s*\n", text)
    return "\n\n".join(textwrap.fill(paragraph, width, break_long_words=False, **options) for paragraph in paragraphs)


def without_blank_lines(text):
    return re.sub(r"\n\s*\n", "\n", text)


def unmarked(text):
    return re.sub(r"(?m)^#+ |\*\*|</?u>|\\", "", text)


def hyphenate(text, width, hyphen="-"):
    lines = []
    for line in unmarked(text).split("\n"):
        while len(line) > width:
            inside_word = line[width - 3 : width + 2].isalpha()
            cut = width - 1 if inside_word else line.rfind(" ", 1, width) + 1 or len(line)
            lines.append(line[:cut] + hyphen * inside_word)
            line = line[cut:]
        lines.append(line)
    return "\n".join(lines)


def pipe_table(text):
    text = re.sub(r"(?m)^(.*)\t(.*)$", r"| \1 | \2 |", text)
    return re.sub(r"(?m)^\|.*\n", r"\g<0>|:---|---:|\n", text, count=1)


def paged(text, lines_a_page, header, footer, between="\f"):
    lines = wrap(text, 78).strip().split("\n")
    pages = [lines[at : at + lines_a_page] for at in range(0, len(lines), lines_a_page)]
    return between.join(
        "\n".join([header, "", *page, "", footer, ""]).replace("{n}", str(n)).replace("{m}", str(len(pages)))
        for n, page in enumerate(pages, 1)
    )


COPYRIGHT = "© Copyright Example Exchange, Inc. All rights reserved."
LAYOUTS = {
    "one line a paragraph": lambda text: refill(text, 10_000),
    "one line in all": lambda text: " ".join(unmarked(text).split()),
    "no blank lines": without_blank_lines,
    "double spaced": lambda text: wrap(text, 47).replace("\n", "\n\n"),
    "indented with tabs": lambda text: textwrap.indent(wrap(unmarked(text), 60), "\t"),
    "trailing spaces": lambda text: wrap(text, 60).replace("\n", "  \n"),
    "no-break spaces": lambda text: text.replace(" ", "\u00a0"),
    "curly quotes": lambda text: re.sub(r'"(.*?)"', "\u201c\\1\u201d", text).replace("'", "\u2019"),
    "ascii": lambda text: text.translate({0x2019: "'", 0x201C: '"', 0x201D: '"', 0x2013: "--", 0x2122: "(TM)"}),
    "dashes": lambda text: text.replace("-", "\u2011").replace("\u2013", "\u2014"),
    "ligatures": lambda text: text.replace("ffi", "\ufb03").replace("fi", "\ufb01").replace("fl", "\ufb02"),
    "hyphenated": lambda text: hyphenate(text, 41),
    "soft hyphens": lambda text: hyphenate(text, 53, "\u00ad"),
    "no marks": unmarked,
    "escapes": lambda text: re.sub(r"[$_\[\]().&-]", r"\\\g<0>", unmarked(text)),
    "entities": lambda text: text.replace("&", "&amp;").replace('"', "&quot;"),
    "headings": lambda text: re.sub(r"(?m)^(Rule XX|\d{3}).*", r"### \g<0> ###", text),
    "underlined headings": lambda text: re.sub(r"(?m)^(Rule XX|\d{3}).*", r"\g<0>\n------", text),
    "bold numbers": lambda text: re.sub(r"(?m)^(Rule XX\S+|\d{3}\S+|\([A-Z]\))", r"__\g<0>__", text),
    "emphasis": lambda text: text.replace("shall", "**shall**").replace(" Exchange ", " _Exchange_ "),
    "links": lambda text: re.sub(r"Rule \d{3}(?= )", r"[\g<0>](https://example.com/rule)", text),
    "bullets": lambda text: re.sub(r"(?m)^(\([A-Z\d]\)|\d\. )", r"- \g<0>", text),
    "quoted": lambda text: textwrap.indent(wrap(text, 70), "> "),
    "pipe table": pipe_table,
    "form feeds": lambda text: paged(text, 25, "", ""),
    "running head": lambda text: paged(text, 30, "Example Exchange rules, sheet {n}", "Printed 5 May 2026"),
    "copyright footer": lambda text: paged(text, 33, "", COPYRIGHT + "    Page {n} of {m}", between="\n"),
    "named footer": lambda text: paged(text, 36, "", "Option rules, May edition   Page {n} of {m}", between="\n"),
    "masthead": lambda text: paged(text, 40, "NYMEX Rulebook", "- {n} -", between="\n"),
    "bare page numbers": lambda text: paged(text, 28, "", "{n}", between="\n"),
    "title as running head": lambda text: paged(text, 35, unmarked(text).strip().split("\n")[0], "{n}"),
}


def test_the_register_has_the_fingerprints_of_the_five_chapters():
    done = clausecheck("amendments", SHARED / "rulebook")
    assert (done.returncode, done.stdout.count("clauses unchanged")) == (0, 5), done.stdout


@every_chapter
def test_every_word_belongs_to_one_registered_clause(product):
    texts = clause_texts([SHARED / "rulebook" / f"{product}.txt"], REGISTER)
    assert list(texts) == [clause.id for clause in REGISTER.worded(product)]
    assert " ".join(texts.values()).split() == unmarked(chapter(product)).split()


@every_chapter
def test_a_chapter_splits_the_same_way_with_no_register_to_go_by(product):
    for text in (chapter(product), without_blank_lines(wrap(chapter(product), 72))):
        copy = split(Excerpt(Path("copy"), re.sub("</?u>", "", text)), product, REGISTER.chapters[product].number, {})
        assert changes(copy, REGISTER) == []


@every_chapter
def test_rewrapping_at_any_width(product):
    text = chapter(product)
    for width in range(20, 201):
        assert amended(without_blank_lines(wrap(text, width))) == {}, width
        assert amended(refill(text, width)) == {}, width
        if "\t" in text:
            assert amended(refill(text, width, expand_tabs=False, replace_whitespace=False)) == {}, width


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_layout_is_no_amendment_and_hides_none(layout):
    for product, (old, new, clause) in EDITS.items():
        assert amended(LAYOUTS[layout](chapter(product))) == {}, product
        assert amended(LAYOUTS[layout](chapter(product).replace(old, new))) == {clause: "changed"}, product


@every_chapter
def test_a_page_may_end_at_any_line(product):
    for lines_a_page in range(12, 70):
        text = paged(chapter(product), lines_a_page, "Example Exchange", f"{COPYRIGHT} Page {{n}} of {{m}}")
        assert amended(text) == {}, lines_a_page


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_encodings_and_line_ends(tmp_path, encoding, line_end):
    for product in ("aluminum", "gsci"):
        (tmp_path / "copy.txt").write_bytes(chapter(product).replace("\n", line_end).encode(encoding))
        assert amended_file(tmp_path / "copy.txt") == {}


def typeset(text, *, size, header, footer, justified=False):
    """Return a PDF of flowed paragraphs and a real table, with headers and footers drawn before each page's text."""
    from html import escape

    from reportlab.lib.styles import ParagraphStyle
    from reportlab.platypus import Paragraph, SimpleDocTemplate, Table

    def decorate(canvas, document):
        canvas.setFont("Helvetica", 8)
        canvas.drawString(72, 800, header)
        canvas.drawString(72, 30, footer)
        canvas.drawRightString(540, 30, f"Page {document.page} of 9")

    style = ParagraphStyle("body", fontSize=size, leading=size * 1.3, spaceAfter=6, alignment=4 * justified)
    lines = [line for line in unmarked(text).split("\n") if line.strip()]
    story = [Table([line.split("\t")]) if "\t" in line else Paragraph(escape(line), style) for line in lines]
    SimpleDocTemplate(pdf := BytesIO()).build(story, onFirstPage=decorate, onLaterPages=decorate)
    return pdf.getvalue()


def printed(text):
    """Return a PDF that is drawn line by line, with a page for each form feed."""
    from reportlab.pdfgen.canvas import Canvas

    canvas = Canvas(pdf := BytesIO())
    for page in text.split("\f"):
        for row, line in enumerate(page.split("\n")):
            canvas.setFont("Times-Roman", 9)
            canvas.drawString(50, 810 - 11 * row, line)
        canvas.showPage()
    canvas.save()
    return pdf.getvalue()


PDFS = {
    "small type": lambda text: typeset(text, size=7, header="CME Rulebook", footer=COPYRIGHT),
    "justified": lambda text: typeset(text, size=14, header="Rules of the Exchange", footer=COPYRIGHT, justified=True),
    "plain": lambda text: printed(paged(text, 60, "", "")),
    "hyphenated": lambda text: printed(paged(hyphenate(text, 66), 45, "Example Exchange", "{n} / {m}")),
}


@pytest.mark.parametrize("layout", PDFS)
def test_a_pdf_is_no_amendment_and_hides_none(tmp_path, layout):
    path = tmp_path / "copy.pdf"
    for product, (old, new, clause) in EDITS.items():
        path.write_bytes(PDFS[layout](chapter(product)))
        assert amended_file(path) == {}, product
        path.write_bytes(PDFS[layout](chapter(product).replace(old, new)))
        assert amended_file(path) == {clause: "changed"}, product
