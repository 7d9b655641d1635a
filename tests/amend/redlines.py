"""This module holds an invented chapter, makes random edits to it, and typesets redlines of it in several ways.

A document is a list of blocks. A block is a paragraph, as a list of (mark, words), or a table of such paragraphs.
`python -m tests.amend.redlines` makes the samples in tests/samples/libreoffice again.
"""

import json
import re
import subprocess
from datetime import date
from html import escape
from io import BytesIO
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from typing import NamedTuple

from clausecheck.amend.gate import acceptance
from clausecheck.amend.gate.changes import changes
from clausecheck.amend.gate.reading.markup import read_markdown
from clausecheck.reference.register import Amendment, Register
from tests.support import SAMPLES

KEPT, CUT, NEW = "kept", "cut", "new"
FOOTER = "© Copyright Example Exchange, Inc. All rights reserved."

CHAPTER = {
    "800": ["Chapter 800 Beeswax Options"],
    "800.01": [
        "800.01 SCOPE",
        "This chapter is an invention. It covers puts and calls on the beeswax future, and nothing that is dealt "
        "privately between two members after the evening bell has been rung.",
    ],
    "800.02": [
        "800.02 PREMIUMS",
        "A premium moves in steps of $0.05 a block. Two members who are both closing out may deal at $0.01, provided "
        "that neither has dealt at that price in the last 15 minutes.",
        "A premium is not returned once the clerk has written it down.",
    ],
    "800.03": ["800.03 STRIKES"],
    "800.03(A)": ["(A) Strikes stand $2.00 apart up to $40.00, and $5.00 apart above that."],
    "800.03(B)": [
        "(B) A month opens with five strikes either side of the one closest to yesterday's price, spaced as the first "
        "paragraph of this Rule 800.03 requires, and gains one whenever fewer than three are left on a side."
    ],
    "800.04": [
        "800.04 LAST DAY",
        "Dealing stops at noon, three working days before the first delivery. Each option delivers this future:",
        [["Option months", "Future"], ["January to June", "June"], ["July to December", "December"]],
    ],
    "800.05": [
        "800.05 NOTICE OF EXERCISE",
        "A holder tells the clerk by 4:30 on any working day, on a slip that reads as follows.",
        "I exercise ________ options of the month ________ today.",
    ],
    "800.06": [
        "800.06 PAPER TICKETS",
        "A member keeps the paper ticket of each deal for 12 months, and shows it to the clerk within two working "
        "days of being asked. A ticket that is lost is written out again and signed by both sides.",
    ],
}


class Table(NamedTuple):
    rows: list


def markdown(chapter=CHAPTER):
    blocks = (block for own in chapter.values() for block in own)
    return "\n\n".join(b if isinstance(b, str) else "\n".join(map("\t".join, b)) for b in blocks) + "\n"


def register_of(**texts):
    register = Register(1, {}, [])
    for name, text in (texts or {"beeswax": markdown()}).items():
        [copy] = acceptance.enter_chapter(read_markdown(Path(name), text), register).copies
        acceptance.record(changes(copy, register), copy, register, Amendment(date(2026, 1, 2), "First edition."))
    return register


def runs(text):
    """Return the runs of words that are written with [-deletions-] and {+insertions+}."""
    parts = re.split(r"\[-(.*?)-\]|\{\+(.*?)\+\}", text)
    return [((KEPT, CUT, NEW)[at % 3], words) for at, words in enumerate(parts) if words]


def blocks(*texts):
    return [runs(t) if isinstance(t, str) else Table([[*map(runs, row)] for row in t]) for t in texts]


def document(chapter=CHAPTER):
    return blocks(*(block for own in chapter.values() for block in own))


def swapped(old, new, chapter=CHAPTER):
    assert old in repr(chapter)
    return json.loads(json.dumps(chapter).replace(old, new))


def edited(seed):
    """Return a redline of the chapter, and how each edited clause differs."""
    random, chapter, expected = Random(seed), json.loads(json.dumps(CHAPTER)), {}
    for name in random.sample(sorted(CHAPTER.keys() - {"800", "800.03"}), random.randint(1, 3)):
        own, expected[name] = chapter[name], "changed"
        if random.random() < 0.15:
            chapter[name], expected[name] = [_all(block, "[-{}-]") for block in own], "removed"
            continue
        holder, at = own, random.randrange(len(own) > 1, len(own))
        if not isinstance(own[at], str):
            holder, at = random.choice(own[at][1:]), random.randrange(2)
        holder[at] = _edit(holder[at], random)
    if random.random() < 0.2:
        chapter["800.07"], expected["800.07"] = ["{+800.07 FEES+}", "{+No fee is charged on a Monday.+}"], "added"
    return document(chapter), expected


def _all(block, form):
    return form.format(block) if isinstance(block, str) else [_all(each, form) for each in block]


def _edit(text, random):
    words = text.split(" ")
    start = random.choice([at for at, word in enumerate(words) if "_" not in word and word[0] != "("])
    end = min(len(words), start + random.choice([1, 1, 2, 14]))
    old, new = " ".join(words[start:end]), random.choice(["never", "7", "with the consent of the floor committee"])
    at = random.randrange(len(old) + 1)
    at = next((place for place in range(at, len(old)) if old[place].isalnum()), re.search(r"\w", old).start())
    forms = [
        f"[-{old}-]",
        f"{old} {{+{new}+}}",
        f"[-{old}-] {{+{new}+}}",
        f"[-{old}-]{{+{new}+}}",
        f"{old[:at]}[-{old[at]}-]{old[at + 1 :]}",
    ]
    return " ".join([*words[:start], random.choice(forms), *words[end:]])


def clean(doc):
    def kept(paragraph):
        return [(KEPT, words) for mark, words in paragraph if mark != CUT]

    own = [Table([[*map(kept, row)] for row in b.rows]) if isinstance(b, Table) else kept(b) for b in doc]
    return [block for block in own if (any(map(any, block.rows)) if isinstance(block, Table) else block)]


def is_heading(paragraph):
    return len(paragraph) == 1 and paragraph[0][0] == KEPT and re.match(r"800\.\d\d [A-Z]{2}", paragraph[0][1])


def flowed_pdf(doc, *, size=11, font="Times-Roman", header="Example Exchange Rulebook", justified=False):
    """Typeset a PDF with ReportLab's own strike and underline, underlined headings and a tight grid."""
    from reportlab.lib.styles import ParagraphStyle
    from reportlab.platypus import PageBreak, Paragraph, SimpleDocTemplate
    from reportlab.platypus import Table as Grid

    style = ParagraphStyle("", fontName=font, fontSize=size, leading=size * 1.2, spaceAfter=7, alignment=4 * justified)
    in_cell = ParagraphStyle("", style, alignment=0)
    tags = {KEPT: "{}", CUT: "<strike>{}</strike>", NEW: "<u>{}</u>"}
    tight = [
        ("GRID", (0, 0), (-1, -1), 0.5, "black"),
        *((f"{s}PADDING", (0, 0), (-1, -1), 0) for s in ("TOP", "BOTTOM")),
    ]

    def paragraph(own, style=style):
        text = "".join(tags[mark].format(escape(words)) for mark, words in own)
        return PageBreak() if text == "\f" else Paragraph(f"<u>{text}</u>" if is_heading(own) else text, style)

    def decorate(canvas, template):
        canvas.setFont("Helvetica", 8)
        canvas.drawString(72, 800, header)
        canvas.drawString(72, 30, f"{FOOTER}    Page {template.page}")

    story = [
        Grid([[paragraph(cell, in_cell) for cell in r] for r in b.rows], style=tight)
        if isinstance(b, Table)
        else paragraph(b)
        for b in doc
    ]
    SimpleDocTemplate(pdf := BytesIO()).build(story, onFirstPage=decorate, onLaterPages=decorate)
    return pdf.getvalue()


def drawn_pdf(doc, pen="line", *, size=12, turned=False, in_form=False, extra=None):
    """Draw a PDF word by word, each mark with `pen`. `extra` draws on the first page, given where each word is."""
    from PIL import Image
    from reportlab.lib.utils import ImageReader
    from reportlab.pdfbase.pdfdoc import PDFArray, PDFDictionary, PDFName
    from reportlab.pdfgen.canvas import Canvas

    canvas = Canvas(pdf := BytesIO(), pagesize=(842, 842))
    places, y = {}, 0

    def annotate(kind, box, **more):
        keys = {"Type": PDFName("Annot"), "Subtype": PDFName(kind), "Rect": PDFArray(box)}
        canvas._addAnnotation(PDFDictionary(keys | {key: PDFArray(value) for key, value in more.items()}))

    def mark(kind, left, right):
        level = y + (0.3 if kind == CUT else -0.13) * size
        low, high = y - 0.25 * size, y + 0.85 * size
        if pen == "line":
            canvas.line(left, level, right, level)
        elif pen == "double":
            canvas.lines([(left, level + step, right, level + step) for step in (-0.8, 0.8)])
        elif pen == "rectangle":
            canvas.rect(left, level - 0.3, right - left, 0.6, stroke=0, fill=1)
        elif pen == "image":
            canvas.drawImage(ImageReader(Image.new("L", (1, 1))), left, level - 0.3, right - left, 0.6)
        elif pen == "line annotation":
            annotate("Line", [left, low, right, high], L=[left, level, right, level])
        else:
            quad = [left, high, right, high, left, low, right, low]
            annotate("StrikeOut" if kind == CUT else "Underline", [left, low, right, high], QuadPoints=quad)

    def begin():
        nonlocal y
        if turned:
            canvas.setPageRotation(90)
            canvas.transform(0, 1, -1, 0, 842, 0)
        if in_form:
            canvas.beginForm(f"body{canvas.getPageNumber()}")
        canvas.setFont("Helvetica", size)
        canvas.setLineWidth(0.5)
        y = 760

    def end():
        if in_form:
            canvas.endForm()
            canvas.transform(0.9, 0, 0, 0.9, 20, 30)
            canvas.doForm(f"body{canvas.getPageNumber()}")
        if extra and canvas.getPageNumber() == 1:
            extra(canvas, places)
        canvas.drawString(300, 30, str(canvas.getPageNumber()))
        canvas.showPage()

    def write(paragraph, left, right):
        nonlocal y
        x, may_wrap = left, False
        for kind, word in ((kind, word) for kind, words in paragraph for word in re.findall(r"\S+|\s", words)):
            if may_wrap and x + canvas.stringWidth(word, "Helvetica", size) > right and word != " ":
                x, y = left, y - 1.15 * size
            width, may_wrap = canvas.stringWidth(word, "Helvetica", size), word == " "
            if "_" in word:
                canvas.line(x, y, x + width, y)
            elif word != " ":
                canvas.drawString(x, y, word)
                places.setdefault(word, (x, y, width))
            if kind != KEPT and not (not word.strip(" _") and "annotation" in pen):
                mark(kind, x, x + width)
            x += width

    begin()
    for block in doc:
        if y < 200:
            end()
            begin()
        for row in block.rows if isinstance(block, Table) else [[block]]:
            top = y
            for column, cell in enumerate(row):
                bottom, y = y, top
                write(cell, 72 + 230 * column, 520 if column == len(row) - 1 else 260)
                y = min(y, bottom)
            if len(row) > 1:
                canvas.rect(66, y - 0.3 * size, 470, top - y + 1.3 * size)
            y -= (1.3 if len(row) > 1 else 2) * size
    end()
    canvas.save()
    return pdf.getvalue()


def word(doc, how="tracked", *, header="Example Exchange Rulebook", extra=None):
    """Build a Word file. `how` is tracked, moved, struck, double or styled. `extra` may alter the document."""
    import docx
    from docx.enum.style import WD_STYLE_TYPE
    from docx.oxml import OxmlElement
    from docx.oxml.ns import qn

    file = docx.Document()
    file.styles.add_style("Struck", WD_STYLE_TYPE.CHARACTER).font.strike = True
    file.styles.add_style("Gone", WD_STYLE_TYPE.CHARACTER).base_style = file.styles["Struck"]
    file.sections[0].header.paragraphs[0].text = header
    file.sections[0].footer.paragraphs[0].text = FOOTER
    tags = {"tracked": {CUT: "w:del", NEW: "w:ins"}, "moved": {CUT: "w:moveFrom", NEW: "w:moveTo"}}.get(how)

    def fill(paragraph, own):
        for mark, words in own:
            if words == "\f":
                paragraph.add_run().add_break(docx.enum.text.WD_BREAK.PAGE)
                continue
            run = paragraph.add_run(words)
            run.underline = bool(is_heading(own) or (mark == NEW and not tags))
            if mark != KEPT and tags:
                change = OxmlElement(tags[mark], {qn("w:id"): str(len(words)), qn("w:author"): "Rules"})
                run._r.addprevious(change)
                change.append(run._r)
                if tags[mark] == "w:del":
                    run._r.find(qn("w:t")).tag = qn("w:delText")
            elif mark == CUT and how == "styled":
                run.style = "Gone"
            elif mark == CUT:
                setattr(run.font, "strike" if how == "struck" else "double_strike", True)

    for block in doc:
        if isinstance(block, Table):
            table = file.add_table(len(block.rows), len(block.rows[0]), "Table Grid")
            for row, cells in zip(table.rows, block.rows, strict=True):
                for cell, own in zip(row.cells, cells, strict=True):
                    fill(cell.paragraphs[0], own)
        else:
            fill(file.add_paragraph(), block)
    if extra:
        extra(file)
    file.save(data := BytesIO())
    return data.getvalue()


def marked_up(doc):
    forms = {KEPT: "{}", CUT: "~~{}~~", NEW: "<ins>{}</ins>"}

    def line(own):
        return "".join(forms[mark].format(words) for mark, words in own)

    rows = (block.rows if isinstance(block, Table) else [[block]] for block in doc)
    return "\n\n".join("\n".join("\t".join(map(line, row)) for row in own) for own in rows).encode()


def convert(paths, form, folder):
    with TemporaryDirectory() as profile:
        command = ["soffice", f"-env:UserInstallation={Path(profile).as_uri()}", "--headless", "--convert-to", form]
        subprocess.run([*command, "--outdir", folder, *paths], check=True, capture_output=True)


LIBREOFFICE = SAMPLES / "libreoffice"
LIBREOFFICE_SET = {
    "same": (None, "tracked"),
    "tracked": (2, "tracked"),
    "struck": (7, "struck"),
    "double": (11, "double"),
}

if __name__ == "__main__":
    with TemporaryDirectory() as scratch:
        expected = {}
        for name, (seed, how) in LIBREOFFICE_SET.items():
            doc, expected[name] = (document(), {}) if seed is None else edited(seed)
            Path(scratch, f"{name}.docx").write_bytes(word(doc, how))
        convert(Path(scratch).glob("*.docx"), "odt", scratch)
        for form in ("pdf", "docx"):
            convert(Path(scratch).glob("*.odt"), form, LIBREOFFICE)
        (LIBREOFFICE / "expected.json").write_text(json.dumps(expected, indent=1) + "\n")
