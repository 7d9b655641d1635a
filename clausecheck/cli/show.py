"""This is the command `clausecheck show`."""

from pathlib import Path
from typing import Annotated, Literal

from typer import Argument, Option

from clausecheck.base.errors import UserError
from clausecheck.cli import options


def show(
    report: Annotated[Path, Argument(help="A report.json, or the folder that holds it.")],
    format: Annotated[
        Literal["terminal", "html", "markdown", "junit"], Option(help="markdown is a short summary for a CI job.")
    ] = "terminal",
    out: Annotated[Path | None, Option(metavar="FILE", help="Write to this file, and not to stdout.")] = None,
    as_of: options.AsOf = None,
    register: options.RegisterFile = None,
    rule_texts: options.RuleTexts = None,
    chapter: options.Chapters = None,
) -> None:
    """Show a stored report again, marking the clauses amended since.

    The exit status is 0 whatever the report's verdict.
    """
    import sys

    from clausecheck.amend.gate import clause_texts
    from clausecheck.amend.gate.sources import chapter_files
    from clausecheck.base import files
    from clausecheck.reference.outside import load_rulebook
    from clausecheck.report.html import to_html
    from clausecheck.report.junit import to_junit
    from clausecheck.report.markdown import to_markdown
    from clausecheck.report.model import load_report
    from clausecheck.report.terminal import print_report

    if out and format == "terminal":
        raise UserError("--out needs --format html, markdown or junit")
    if rule_texts and format != "html":
        raise UserError("--rulebook needs --format html; no other format shows the rule text")
    stored, rulebook = load_report(report), load_rulebook(chapter, register)
    stored.as_of = as_of.date() if as_of else stored.as_of
    inputs = [report, report / "report.json", register, *chapter_files(rule_texts or ())]
    files.refuse_overwrite([out] if out else [], inputs)
    texts = clause_texts(rule_texts or (), rulebook.register)
    try:
        if format == "terminal":
            print_report(stored, rulebook)
            return
        if format == "html":
            text = to_html(stored, rulebook, texts)
        elif format == "markdown":
            text = to_markdown(stored, rulebook)
        else:
            # JUnit has no word for stale, and a pass under an older text must not read as a pass.
            if stale := stored.stale(rulebook.register):
                stored.problems.append(f"Stale: the text of {', '.join(stale)} has been amended since this run.")
            text = to_junit(stored)
    except (ArithmeticError, TypeError, ValueError):
        # Requests and answers are free-form JSON, so loading the report cannot vouch for them.
        raise UserError(f"{report} is damaged: a failure in it holds values that no run writes") from None
    if out:
        files.write_text(out, text)
    else:
        sys.stdout.buffer.write(text.encode())  # UTF-8 whatever the console's code page, since it is redirected
        sys.stdout.buffer.flush()
