"""Starts the `caparse` command. It imports next to nothing, so that an early Ctrl-C is handled too."""

import os
import signal


def _give_up(*_: object) -> None:
    # An exception could be swallowed or renamed by the import that it lands in.
    os.write(2, b"caparse: interrupted\n")
    os._exit(130)


def main() -> None:
    """Loads the command line and runs it."""
    usual = signal.getsignal(signal.SIGINT)
    if usual is signal.default_int_handler:
        signal.signal(signal.SIGINT, _give_up)
    from caparse.cli import app

    signal.signal(signal.SIGINT, usual)
    app.main()


if __name__ == "__main__":
    main()
