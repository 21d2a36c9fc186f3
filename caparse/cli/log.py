"""The log that `--verbose` shows."""

import logging

from caparse.cli.terminal import safe, warn


class _TerminalHandler(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        record.msg, record.args = safe(record.getMessage()), ()
        warn(self.format(record))


_HANDLER = _TerminalHandler()
_HANDLER.setFormatter(logging.Formatter("%(asctime)s.%(msecs)03d %(message)s", "%H:%M:%S"))


def show_log() -> None:
    """Sends all that caparse logs to standard error. The libraries' own logs stay quiet."""
    logger = logging.getLogger("caparse")
    logger.setLevel(logging.DEBUG)
    logger.addHandler(_HANDLER)
