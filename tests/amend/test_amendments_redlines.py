"""These tests read redlines in PDF and Word. Exactly the edited clauses are found, and nothing unread passes."""

import json
import zlib
from functools import partial
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZIP_DEFLATED, ZipFile

import pytest
from docx.oxml import parse_xml
from docx.shared import Pt
from PIL import Image
from pypdf import PdfWriter
from reportlab.lib.utils import ImageReader

from clausecheck.amend.gate.documents import read_documents
from clausecheck.amend.gate.review import review
from clausecheck.base.errors import UserError
from clausecheck.parts.fingerprints import characters
from tests.amend import redlines
from tests.amend.redlines import CHAPTER, blocks, clean, document, drawn_pdf, edited, flowed_pdf, swapped, word
from tests.support import RULEBOOK, SHARED, needs_shared

REGISTER = redlines.register_of()
W = 'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"'
STYLES = {
    "flowed and justified": partial(flowed_pdf, justified=True),
    # Not justified: in so loose a line ReportLab draws an underline too short.
    "flowed large": partial(flowed_pdf, size=19, font="Helvetica"),
    "flowed small": partial(flowed_pdf, size=7, font="Courier"),
    **{
        pen: partial(drawn_pdf, pen=pen)
        for pen in ("line", "double", "rectangle", "image", "annotation", "line annotation")
    },
    "turned page": partial(drawn_pdf, turned=True),
    "scaled form": partial(drawn_pdf, pen="rectangle", in_form=True, size=15),
    **{f"word {how}": partial(word, how=how) for how in ("tracked", "moved", "struck", "double", "styled")},
    "markdown": redlines.marked_up,
}


def judge(data, register=REGISTER, **options):
    with TemporaryDirectory() as folder:
        (path := Path(folder, "copy")).write_bytes(data)
        return review(read_documents([path], register), [], RULEBOOK, register, **options)


def findings(result):
    return {finding.id: finding for file in result.files for finding in file.findings}


def found(result):
    assert result.cannot_tell == []
    return {name: finding.how for name, finding in findings(result).items()}


def doubts(result):
    return " ".join(remark.what for remark in result.cannot_tell)


def side(result, without):
    return {
        name: characters(" ".join(text for kind, text in finding.text if kind != without))
        for name, finding in findings(result).items()
    }


@pytest.mark.parametrize("style", STYLES)
def test_random_edits_are_found_exactly_with_their_old_and_new_words(style):
    assert found(judge(STYLES[style](document()))) == {}
    for seed in range(first := 100 * list(STYLES).index(style), first + (4 if "word" in style else 10)):
        doc, expected = edited(seed)
        result = judge(STYLES[style](doc))
        assert found(result) == expected, seed
        assert [finding.warning for finding in findings(result).values()] == [""] * len(expected), seed
        old = {name: characters(redlines.markdown({name: CHAPTER.get(name, [])})) for name in expected}
        assert side(result, without="inserted") == old, seed
        assert side(result, without="deleted") == side(judge(redlines.marked_up(clean(doc))), "deleted"), seed


@pytest.mark.parametrize("form", ["pdf", "docx"])
def test_documents_that_libreoffice_made(form):
    for name, expected in json.loads((redlines.LIBREOFFICE / "expected.json").read_text()).items():
        result = judge((redlines.LIBREOFFICE / f"{name}.{form}").read_bytes())
        assert found(result) == expected, name
        assert all(finding.redline and not finding.warning for finding in findings(result).values()), name


@needs_shared
def test_published_styles_of_the_real_chapters():
    expected = {"cut": {"117101.E"}, "mixed": {"310.01", "310.06"}, "notice": {"401A"}, "same": set(), "scan": set()}
    for path in (SHARED / "redlines").glob("*-*"):
        result = review(read_documents([path], RULEBOOK.register), [], RULEBOOK, RULEBOOK.register)
        [key] = expected.keys() & path.stem.split("-")
        assert (set(result.changed), "page 3" in doubts(result)) == (expected[key], key == "scan"), path.name


@pytest.mark.parametrize("render", [flowed_pdf, word])
def test_a_chapter_struck_from_end_to_end_is_removed(render):
    struck = {name: [redlines._all(block, "[-{}-]") for block in own] for name, own in CHAPTER.items()}
    assert found(judge(render(document(struck)))) == dict.fromkeys(CHAPTER, "removed")


@pytest.mark.parametrize("render", [flowed_pdf, word])
def test_an_old_text_that_is_not_the_registered_one_is_pointed_out(render):
    chapter = swapped("at noon", "at dusk", swapped("12 months", "[-18-] {+24+} months"))
    result = findings(judge(render(document(chapter))))
    assert list(result) == ["800.04", "800.06"]
    assert all("old text is not the registered text" in finding.warning for finding in result.values())


def test_emphasis_beside_an_insertion_is_told_from_it():
    chapter = swapped("paper ticket of each deal", "{+paper+} ticket of each {+large+} deal")
    [finding] = findings(judge(flowed_pdf(document(chapter)))).values()
    assert [run for run in finding.redline if run.kind != "kept"] == [("inserted", "large")]


def test_a_legend_is_no_amendment_and_brackets_delete_where_it_says_so():
    legend = blocks("(Additions are {+underlined+}; deletions are [-struck through-].)")
    assert found(judge(flowed_pdf(legend + document()))) == {}
    for doc in (
        blocks("Deletions are in brackets.") + document(swapped("is not", "is [not]")),
        document(swapped("is not", "is [[-not-]]")),
    ):
        assert "A premium is returned".replace(" ", "") in side(judge(word(doc)), without="deleted")["800.02"]


def picture(width=40, height=40):
    Image.effect_noise((width, height), 60).save(file := BytesIO(), "PNG")
    return BytesIO(file.getvalue())


def draw_picture(*place):
    return lambda canvas, _: canvas.drawImage(ImageReader(picture()), *place)


def paint_over(colour):
    def draw(canvas, places):
        x, y, width = places["not"]
        canvas.setFillColor(colour)
        canvas.rect(x, y - 2, width, 12, stroke=0, fill=1)
        canvas.setFillColor("black")

    return draw


def outlined_letters(canvas, _):
    for x in range(72, 400, 7):
        canvas.circle(x, 150, 3, stroke=0, fill=1)


def invisible_text(canvas, _):
    canvas.drawString(72, 150, "Unseen", mode=3)


UNREAD_IN_PDF = {
    "a picture of one line": (draw_picture(72, 150, 300, 12), "picture"),
    "a picture of one line in the margin": (draw_picture(72, 810, 300, 12), "picture"),
    "a small picture among the rules": (draw_picture(540, 400, 120, 50), "picture"),
    "outlined letters": (outlined_letters, "drawing"),
    "a cross over a paragraph": (lambda canvas, _: canvas.line(72, 560, 500, 700), "stroke across"),
    "white paint": (paint_over("white"), "painted over"),
    "black paint": (paint_over("black"), "painted over"),
    "invisible text": (invisible_text, "invisible"),
    "a sticky note": (lambda canvas, _: canvas.textAnnotation("Drop this.", (9, 500, 29, 520)), '"Drop this."'),
    "a typed note": (lambda canvas, _: canvas.freeTextAnnotation("Now 6", "/Helv 9 Tf", (9, 500, 99, 520)), "note"),
    "a highlight that speaks": (lambda canvas, _: canvas.highlightAnnotation("Halve", (72, 600, 99, 620)), "Halve"),
    "a form field": (lambda canvas, _: canvas.acroForm.textfield(value="Waived", x=9, y=99), "Waived"),
}


@pytest.mark.parametrize("case", UNREAD_IN_PDF)
def test_what_a_pdf_shows_but_was_not_read_is_named_with_its_page(case):
    extra, words = UNREAD_IN_PDF[case]
    assert (said := doubts(judge(drawn_pdf(document(), extra=extra)))).startswith("page 1 has") and words in said


def watermark(words):
    def draw(canvas, _):
        canvas.saveState()
        canvas.rotate(45)
        canvas.setFont("Helvetica", 70)
        canvas.drawString(400, 100, words)
        canvas.restoreState()

    return draw


def test_a_watermark_counts_only_if_it_says_something():
    assert found(judge(drawn_pdf(document(), extra=watermark("DRAFT")))) == {}
    assert found(judge(drawn_pdf(document(), extra=watermark("SUSPENDED")))) == {"800": "changed"}


HARMLESS_IN_PDF = {
    "a logo": draw_picture(72, 790, 110, 36),
    "a frame": lambda canvas, _: canvas.roundRect(40, 50, 760, 750, 12),
    "a change bar": lambda canvas, _: canvas.line(60, 500, 60, 600),
    "a highlighter": paint_over("yellow"),
    "a silent highlight": lambda canvas, _: canvas.highlightAnnotation("", (72, 600, 99, 620)),
    "a link": lambda canvas, _: canvas.linkURL("https://example.com/", (72, 600, 99, 620)),
}


@pytest.mark.parametrize("case", HARMLESS_IN_PDF)
def test_decoration_is_passed(case):
    assert found(judge(drawn_pdf(document(), extra=HARMLESS_IN_PDF[case]))) == {}


def test_dashes_typed_over_a_word_strike_it():
    result = judge(drawn_pdf(document(), extra=lambda canvas, places: canvas.drawString(*places["not"][:2], "----")))
    assert ("deleted", "not") in findings(result)["800.02"].redline


def test_a_page_with_only_its_footer_is_not_passed():
    doc = document()
    assert "page 2 has no text but" in doubts(judge(flowed_pdf(doc[:3] + blocks("\f", "\f") + doc[3:])))


@pytest.mark.parametrize("render", [partial(flowed_pdf, size=19), word])
@pytest.mark.parametrize(
    "notice",
    [
        "From 1 March this chapter is delisted",
        "ALL OPEN OPTIONS EXPIRE ON 1 MARCH",
        "Premium steps doubled from March   Page 1 of 3",
        "Withdrawn",
        "Minimum Step: $0.10",
        "Limits doubled.",
    ],
)
def test_a_sentence_in_a_page_header_counts_once_with_the_title(render, notice):
    result = judge(render(document(), header=notice))
    assert found(result) == {"800": "changed"} and notice[:9] in findings(result)["800"].warning


def append(index, xml):
    return lambda file: file.paragraphs[index]._p.append(parse_xml(xml.replace("<w:r>", f"<w:r {W}>", 1)))


def with_part(data, name, xml):
    with ZipFile(file := BytesIO(), "w", ZIP_DEFLATED) as new, ZipFile(BytesIO(data)) as old:
        for each in {*old.namelist(), name}:
            new.writestr(each, xml if each == name else old.read(each))
    return file.getvalue()


def test_a_footnote_and_a_text_box_belong_to_their_clause():
    text = "<w:p><w:r><w:t>Not on Fridays.</w:t></w:r></w:p>"
    box = word(document(), extra=append(2, f"<w:r><w:pict><w:txbxContent>{text}</w:txbxContent></w:pict></w:r>"))
    note = word(document(), extra=append(2, '<w:r><w:footnoteReference w:id="2"/></w:r>'))
    assert "note whose text is missing" in doubts(judge(note))
    note = with_part(
        note, "word/footnotes.xml", f'<w:footnotes {W}><w:footnote w:id="2">{text}</w:footnote></w:footnotes>'
    )
    for data in (box, note):
        assert found(result := judge(data)) == {"800.01": "changed"}
        assert side(result, without="deleted")["800.01"].endswith("NotonFridays.")


def test_a_deleted_table_row_is_a_deletion():
    def delete_row(file):
        file.tables[0].rows[2]._tr.get_or_add_trPr().append(parse_xml(f'<w:del {W} w:id="1" w:author="Rules"/>'))

    result = judge(word(document(), extra=delete_row))
    assert findings(result)["800.04"].redline[-1] == ("deleted", "July to December December")


def test_automatic_numbers_are_read_and_shift_when_a_paragraph_is_deleted():
    level = '<w:lvl w:ilvl="0"><w:start w:val="1"/><w:numFmt w:val="upperLetter"/><w:lvlText w:val="(%1)"/></w:lvl>'
    numbering = (
        f'<w:numbering {W}><w:abstractNum w:abstractNumId="1">{level}</w:abstractNum>'
        '<w:num w:numId="77"><w:abstractNumId w:val="1"/></w:num></w:numbering>'
    )

    def numbered(first, mark=""):
        def number(file):
            for at, own in ((7, mark), (8, "")):
                properties = f'<w:pPr {W}><w:numPr><w:numId w:val="77"/></w:numPr><w:rPr>{own}</w:rPr></w:pPr>'
                file.paragraphs[at]._p.insert(0, parse_xml(properties))

        chapter = swapped("(B) ", "") | {"800.03(A)": [first]}
        return judge(with_part(word(document(chapter), extra=number), "word/numbering.xml", numbering))

    first = CHAPTER["800.03(A)"][0].removeprefix("(A) ")
    assert found(numbered(first)) == {}
    result = numbered(f"[-{first}-]", '<w:del w:id="1"/>')
    assert (result.moved, result.removed) == ({"800.03(B)": "800.03(A)"}, ["800.03(A)"])


UNREAD_IN_WORD = {
    "picture": lambda file: file.paragraphs[2].add_run().add_picture(picture(), Pt(300), Pt(40)),
    'comment: "Drop this."': lambda file: file.add_comment(file.paragraphs[2].runs, "Drop this."),
    "hidden text": lambda file: setattr(file.paragraphs[2].runs[0].font, "hidden", True),
    "another document": lambda file: file.paragraphs[2]._p.addnext(parse_xml(f"<w:altChunk {W}/>")),
}


@pytest.mark.parametrize("words", UNREAD_IN_WORD)
def test_what_a_word_file_shows_but_was_not_read_is_named(words):
    assert (said := doubts(judge(word(document(), extra=UNREAD_IN_WORD[words])))).startswith("page 1") and words in said


def test_a_logo_in_a_word_header_is_passed():
    def logo(file):
        file.sections[0].header.paragraphs[0].add_run().add_picture(picture(), Pt(110), Pt(36))

    assert found(judge(word(document(), extra=logo))) == {}


def locked(algorithm, password):
    writer = PdfWriter(clone_from=BytesIO(flowed_pdf(document(swapped("is not", "is [-not-]")))))
    writer.encrypt(password, "owner", permissions_flag=0, algorithm=algorithm)
    writer.write(pdf := BytesIO())
    return pdf.getvalue()


@pytest.mark.parametrize("algorithm", ["RC4-128", "AES-128", "AES-256"])
def test_a_pdf_locked_against_editing_is_read(algorithm):
    assert found(judge(locked(algorithm, ""))) == {"800.02": "changed"}


def garbled(data, marker, skip):
    at = data.index(marker) + skip
    return data[:at] + b"z" * 20 + data[at + 20 :]


REFUSED = {
    "needs a password": lambda: locked("AES-256", "secret"),
    "password; save": lambda: b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"),
    "its end is missing": lambda: flowed_pdf(document())[:-200],
    "damaged near byte": lambda: garbled(flowed_pdf(document()), b"stream\n", 600),
    "limit of 16 MB a page": lambda: (
        flowed_pdf(document())
        + b"9 0 obj<</Filter/FlateDecode>>stream\n%b\nendstream\n%%%%EOF" % zlib.compress(bytes(17 << 20))
    ),
    "Word document: it is damaged": lambda: word(document())[:-200],
    "it is damaged": lambda: with_part(word(document()), "word/document.xml", "<a><b></a>"),
    "other kind of archive": lambda: with_part(word(document()), "word/document.xml", "<workbook/>"),
    "document type": lambda: with_part(word(document()), "word/document.xml", "<!DOCTYPE a []><a/>"),
    "nested 100 deep": lambda: with_part(word(document()), "word/document.xml", "<a>" * 500 + "</a>" * 500),
    "unpacks to more": lambda: with_part(word(document()), "word/document.xml", b" " * (33 << 20)),
}


@pytest.mark.parametrize("message", REFUSED)
def test_a_damaged_encrypted_or_oversized_document_is_refused(message):
    with pytest.raises(UserError, match=f"copy.*{message}"):
        judge(REFUSED[message]())
