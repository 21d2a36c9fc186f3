"""A report in the form in which it travels from a worker to the store."""

from typing import NamedTuple

from caparse.model.report import Report, Status


class Parsed(NamedTuple):
    """A report as plain data, which is cheap to pass between processes and to print."""

    status: Status
    json: str

    @classmethod
    def of(cls, report: Report) -> "Parsed":
        """The report as plain data."""
        return cls(report.status, report.model_dump_json())

    def report(self) -> Report:
        """The report as a record again."""
        return Report.model_validate_json(self.json)
