"""The count that ends ./run test must not call a broken run a good one."""

import runpy

import pytest
from toolbox import ROOT

tally = runpy.run_path(str(ROOT / "scripts" / "tally.py"))["main"]

PASS = '<testcase name="a"/>'
SKIP = '<testcase name="b"><skipped/></testcase>'
FAIL = '<testcase name="c"/><testcase name="c"><failure/></testcase>'
TRX = '<TestRun xmlns="urn:trx"><UnitTestResult outcome="Passed"/><UnitTestResult outcome="Timeout"/></TestRun>'


def junit(cases):
    return {"expects-tests": "", "results.xml": f"<testsuite>{cases}</testsuite>"}


@pytest.mark.parametrize(
    ("files", "closing_line"),
    [
        pytest.param({"status": "0"}, "1 passed, 0 failed", id="linter passes"),
        pytest.param({"status": "1"}, "0 passed, 1 failed", id="linter fails"),
        pytest.param({}, "0 passed, 1 failed", id="killed"),
        pytest.param({"status": "0", **junit(PASS + SKIP)}, "1 passed, 0 failed, 1 skipped", id="tests pass"),
        pytest.param({"status": "0", **junit(PASS + FAIL)}, "1 passed, 1 failed", id="one expectation fails"),
        pytest.param({"status": "139", **junit(PASS)}, "1 passed, 1 failed", id="crash after the report"),
        pytest.param({"status": "0", **junit(SKIP)}, "0 passed, 1 failed, 1 skipped", id="nothing ran"),
        pytest.param({"status": "0", **junit("<testcase")}, "0 passed, 1 failed", id="report cut short"),
        pytest.param({"status": "0", "expects-tests": ""}, "0 passed, 1 failed", id="no report"),
        pytest.param({"status": "1", "expects-tests": "", "a.trx": TRX}, "1 passed, 1 failed", id="dotnet"),
    ],
)
def test_the_closing_line_and_the_exit_status(files, closing_line, tmp_path, capsys):
    (tmp_path / "part").mkdir()
    for name, text in files.items():
        (tmp_path / "part" / name).write_text(text)
    status = tally(tmp_path)
    assert capsys.readouterr().out.splitlines()[-1] == closing_line
    assert (status == 0) == (" 0 failed" in closing_line)
