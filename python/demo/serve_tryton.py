"""Serves a Tryton database on a free port of loopback, on the date that a file gives, until its input closes."""

import datetime
import logging
import sys
import threading
import warnings
from pathlib import Path

from trytond.config import config
from werkzeug.serving import make_server


def main(config_file: str, database: str, date_file: str) -> None:
    config.update_etc(config_file)
    # These read the configuration as they are imported.
    from trytond.ir.date import Date
    from trytond.pool import Pool
    from trytond.wsgi import app

    Date.today = staticmethod(lambda timezone=None: datetime.date.fromisoformat(Path(date_file).read_text()))
    logging.getLogger("werkzeug").setLevel(logging.ERROR)
    warnings.simplefilter("ignore")  # Tryton turns them on.
    Pool.start()
    Pool(database).init()
    server = make_server("127.0.0.1", 0, app)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    print(server.port, flush=True)
    sys.stdin.read()


if __name__ == "__main__":
    main(*sys.argv[1:])
