"""This test opens the page of redlines in a real browser."""

from clausecheck.certify.links import links_by_clause
from clausecheck.reference.register import register_text
from tests.amend import redlines
from tests.report.test_html_browser import PHONE, browser  # noqa: F401
from tests.support import RULEBOOK, clausecheck

MARKUP = "<img src=x onerror=alert(1)> </p><script>alert(2)</script>"


def test_the_page_shows_each_redline_with_what_to_review_and_keeps_text_as_text(browser, tmp_path):  # noqa: F811
    # Invented words under the numbers of a built-in chapter, whose scenarios and functions then apply.
    chapter = redlines.swapped("800", "310")
    (tmp_path / "clauses.toml").write_text(register_text(redlines.register_of(wax=redlines.markdown(chapter))))
    chapter = redlines.swapped("12 months", f"[-12-] {{+{'9' * 90}+}} {{+{MARKUP}+}} months", chapter)
    name = "<b>new & old.docx"
    (tmp_path / name).write_bytes(redlines.word(redlines.document(chapter)))
    assert clausecheck("amendments", name, "--register", "clauses.toml", "--out", "out", cwd=tmp_path).returncode == 1

    [file], troubles = (tmp_path / "out").iterdir(), []
    page = browser.new_page(viewport={"width": PHONE, "height": 800}, offline=True)
    page.on("dialog", troubles.append)
    page.on("request", lambda request: request.url == file.as_uri() or troubles.append(request.url))
    page.goto(file.as_uri())
    assert page.inner_text(".verdict strong") == "1 clause amended" and name in page.inner_text("main")
    assert page.locator("del").all_inner_texts() == ["12"]
    assert "<img src=x onerror=alert(1)>" in page.inner_text("ins") and "<script>" in page.inner_text("ins")
    assert page.inner_text(".redline").endswith("signed by both sides.")
    links = links_by_clause(RULEBOOK)["310.06"]
    assert page.locator("details[open] li").all_inner_texts() == links.scenarios + links.functions
    assert page.locator("img, script, b").count() == 0 and not troubles
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE
    page.context.close()
