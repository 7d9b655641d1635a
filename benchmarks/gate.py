"""This module times `clausecheck amendments` on a filing of 200 pages against pypdf's plain text extraction.

The filing has a letter, a redline of the demonstration's chapter, and then redlines of other chapters with ruled
tables. Both run as whole processes, start-up included, in turns, and each is given its best CPU time of three.
"""

import json
import os
import re
import subprocess
import sys
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from benchmarks.targets import conclude

PAGES = 200
MAX_RATIO = 10
MAX_MEGABYTES = 300
REPEATS = 3

DEMO = Path(__file__).resolve().parents[1] / "examples" / "gate"
EXTRACT = "import sys, pypdf\nfor page in pypdf.PdfReader(sys.argv[1]).pages: page.extract_text()"


def write_filing(path: str) -> None:
    from reportlab.lib.styles import ParagraphStyle
    from reportlab.platypus import PageBreak, Paragraph, SimpleDocTemplate, Table

    style, random = ParagraphStyle("", fontName="Times-Roman", fontSize=10, leading=12, spaceAfter=6), Random(1)
    chapter = re.sub(r"(?m)^#+ |\\|^\|-.*|\|", "", (DEMO / "rulebook" / "lamp-oil.md").read_text(encoding="utf-8"))
    words = re.findall(r"\b[a-z]+\b", chapter)

    def sentence() -> str:
        start, cut, new = (" ".join(random.choices(words, k=count)) for count in (45, 3, 3))
        return f"The {start} <strike>{cut}</strike> <u>{new}</u>."

    texts = [
        ["Dear Secretary:", "The amendments in Exhibit A are effective on March 1, 2027."],
        ["Exhibit A", *chapter.replace("at noon", "at <strike>noon</strike> <u>one</u>").split("\n\n")],
    ]
    for page in range(PAGES - len(texts)):
        number, first = 1000 + page // 3, 1 + 7 * (page % 3)
        rules = [text for rule in range(first, first + 7) for text in (f"{number}.{rule:02} TERMS", sentence())]
        texts.append([f"Chapter {number}"] * (first == 1) + rules)
    story = []
    for page, own in enumerate(texts):
        story += [Paragraph(text, style) for text in own]
        cells = [random.choices(words, k=5) for _ in range(6)]
        story += [Table(cells, style=[("GRID", (0, 0), (-1, -1), 0.5, "black")])] * (page > 1) + [PageBreak()]
    SimpleDocTemplate(path).build(story, onLaterPages=lambda pen, file: pen.drawString(72, 30, f"Page {file.page}"))


def measure(*arguments: str) -> tuple[float, float, bytes]:
    """Return CPU seconds, peak megabytes, and what was printed."""
    child = subprocess.Popen([sys.executable, *arguments], stdout=subprocess.PIPE)
    printed = child.stdout.read() if child.stdout else b""
    _, _, usage = os.wait4(child.pid, 0)
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, printed


def main() -> None:
    with TemporaryDirectory() as folder:
        filing = str(Path(folder, "filing.pdf"))
        measure("-m", "benchmarks.gate", filing)  # by a child, since a child's peak memory starts from its parent's
        pages = int(measure("-c", "import sys, pypdf; print(len(pypdf.PdfReader(sys.argv[1]).pages))", filing)[2])
        gate = ("-m", "clausecheck", "amendments", filing, "--register", str(DEMO / "clauses.toml"), "--json")
        ours, plain = zip(*((measure(*gate), measure("-c", EXTRACT, filing)) for _ in range(REPEATS)), strict=True)
    result = json.loads(ours[0][2])
    seconds, baseline, megabytes = min(ours)[0], min(plain)[0], max(run[1] for run in ours)
    conclude(
        {
            f"{pages} pages, and only the edited clause is found": pages == PAGES
            and (result["changed"], result["added"], result["cannot_tell"]) == (["900.04"], [], []),
            f"{seconds:.1f} s is {seconds / baseline:.1f} times pypdf's {baseline:.1f} s (under {MAX_RATIO})": seconds
            < MAX_RATIO * baseline,
            f"{megabytes:.0f} MB (under {MAX_MEGABYTES})": megabytes < MAX_MEGABYTES,
        }
    )


if __name__ == "__main__":
    write_filing(sys.argv[1]) if sys.argv[1:] else main()
