"""The whole way from a file's bytes to its report: read, parse, check."""

import hashlib
import os
from pathlib import Path

from caparse.check import check_action
from caparse.model.codes import Code
from caparse.model.paths import flatten
from caparse.model.report import Finding, Report, status_of
from caparse.parse import NotANoticeError, load_grammars, parse_document
from caparse.read import ReaderName, read_document
from caparse.read.document import UnreadableError
from caparse.read.sniff import content_type


def parse_file(
    path: str | os.PathLike[str], *, reader: ReaderName = "pdfplumber", cross_check: bool = False
) -> Report:
    """The report on one notice. Raises `OSError` if the file cannot be opened; see `parse_bytes`."""
    return parse_bytes(Path(path).read_bytes(), name=os.fspath(path), reader=reader, cross_check=cross_check)


def parse_bytes(
    data: bytes, *, name: str = "<bytes>", reader: ReaderName = "pdfplumber", cross_check: bool = False
) -> Report:
    """The report on one notice: a PDF, a text or a saved web page. Bad input gives a `rejected` report.

    With `cross_check`, a PDF is read by both readers, and any difference in the record is a finding.
    """
    report = _report(data, name, reader)
    if cross_check and content_type(data) == "pdf":
        other: ReaderName = "pdfium" if reader == "pdfplumber" else "pdfplumber"
        return _with_differences(report, reader, _report(data, name, other), other)
    return report


def warm_up() -> None:
    """Loads what every file will need, so that forked workers share it."""
    load_grammars()


def _report(data: bytes, name: str, reader: ReaderName) -> Report:
    sha256 = hashlib.sha256(data).hexdigest()
    try:
        action, findings = parse_document(read_document(data, reader))
    except NotANoticeError as error:
        if name.lower().endswith(".pdf") and content_type(data) == "html":
            message = (
                "This is a web page saved under a PDF's name, most likely an error page. Download it again."
            )
            return Report.rejected(name, sha256, Code.HTML_NOT_PDF, message)
        return Report.rejected(name, sha256, error.code, error.message)
    except UnreadableError as error:
        return Report.rejected(name, sha256, error.code, error.message)
    findings += check_action(action)
    findings.sort(key=lambda finding: (finding.page or 0, finding.line or 0))
    return Report(file=name, sha256=sha256, status=status_of(findings), findings=findings, action=action)


def _with_differences(report: Report, reader: str, second: Report, other: str) -> Report:
    ours, theirs = (flatten(each.action) if each.action else {} for each in (report, second))
    differences = [
        Finding.at(
            report.action.source_of(path) if report.action else None,
            Code.READERS_DIFFER,
            f"{path} is {ours.get(path, 'absent')} by {reader} but {theirs.get(path, 'absent')} by {other}.",
        )
        for path in ours | theirs
        if ours.get(path) != theirs.get(path)
    ]
    if report.status != second.status and (not differences or not (report.action and second.action)):
        cause = next(
            (f" ({finding.message})" for finding in second.findings if finding.severity != "info"), ""
        )
        message = f"The notice is {report.status} by {reader}, but {second.status} by {other}{cause}."
        differences = [Finding.at(None, Code.READERS_DIFFER, message)]
    if not differences:
        return report
    status = "review" if report.action else "rejected"
    return report.model_copy(update={"status": status, "findings": (*report.findings, *differences)})
