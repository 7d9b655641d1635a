"""junit.xml keeps within what Jenkins' xunit plugin accepts (junit-10.xsd)."""

from xml.etree import ElementTree

from msgspec.structs import replace

from clausecheck.report.junit import to_junit
from clausecheck.report.model import load_report
from tests.support import SAMPLES

# For each element that we write: the attributes that it needs, others that it may have, and its children.
ACCEPTED = {
    "testsuites": ("", "name time tests failures errors", "testsuite"),
    "testsuite": ("name tests failures errors", "skipped time", "testcase"),
    "testcase": ("name", "classname time", "failure error skipped system-out"),
    **dict.fromkeys(("failure", "error", "skipped"), ("", "type message", "")),
    "system-out": ("", "", ""),
}


def test_every_element_and_attribute_is_one_that_jenkins_accepts():
    report = replace(load_report(SAMPLES / "report-1.json"), quick=True, problems=["A waiver lapsed."])
    report.clauses.append(replace(report.clauses[0], status="passed", notes=["Noted."]))
    elements = list(ElementTree.fromstring(to_junit(report)).iter())
    assert {element.tag for element in elements} == set(ACCEPTED)
    for element in elements:
        needed, optional, children = (set(names.split()) for names in ACCEPTED[element.tag])
        assert needed <= set(element.attrib) <= needed | optional
        assert {child.tag for child in element} <= children
