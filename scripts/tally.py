"""Count the results in a folder of reports, one for each part of ``./run test``, and show what failed."""

import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree

TRX_OUTCOMES = {"Passed": "passed", "NotExecuted": "skipped"}


def junit_outcomes(report: Path) -> Iterator[str]:
    """Give one outcome for each test. testthat writes a case for each expectation, so cases of one name count once."""
    marks: dict[tuple[str | None, str | None], set[str]] = {}
    for case in ElementTree.parse(report).iter("testcase"):
        marks.setdefault((case.get("classname"), case.get("name")), set()).update(child.tag for child in case)
    for tags in marks.values():
        yield "failed" if tags & {"failure", "error"} else "skipped" if "skipped" in tags else "passed"


def trx_outcomes(report: Path) -> Iterator[str]:
    """Give one outcome for each test in a report of ``dotnet test``."""
    for result in ElementTree.parse(report).iterfind(".//{*}UnitTestResult"):
        yield TRX_OUTCOMES.get(result.attrib["outcome"], "failed")


def count(part: Path) -> Counter[str]:
    """Count a part's tests. A linter is one test, and a runner that crashed or ran nothing is one failure."""
    status = part / "status"
    succeeded = status.exists() and status.read_text().strip() == "0"
    if not (part / "expects-tests").exists():
        return Counter(["passed" if succeeded else "failed"])

    counts: Counter[str] = Counter()
    for pattern, outcomes in (("*.xml", junit_outcomes), ("*.trx", trx_outcomes)):
        for report in part.glob(pattern):
            try:
                counts.update(outcomes(report))
            except ElementTree.ParseError:
                succeeded = False
    if not counts["failed"] and not (succeeded and counts["passed"]):
        counts["failed"] = 1
    return counts


def summary(counts: Counter[str]) -> str:
    """Write counts as the closing line does."""
    skipped = f", {counts['skipped']} skipped" if counts["skipped"] else ""
    return f"{counts['passed']} passed, {counts['failed']} failed{skipped}"


def main(reports: Path) -> int:
    """Print the failures, a line for each part and the total, and give the exit status."""
    parts = {part: count(part) for part in sorted(reports.iterdir())}
    for part, counts in parts.items():
        if counts["failed"] and (part / "output").exists():
            print(f"\n== Output of {part.name}\n{(part / 'output').read_text(errors='replace')}")
    print()
    for part, counts in parts.items():
        print(f"{part.name:<18}({summary(counts)})")
    total = sum(parts.values(), Counter())
    print(f"\n{summary(total)}")
    return 0 if total["passed"] and not total["failed"] else 1


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
