"""What every ERP connector needs. A connector implements `Erp`, and hands it to `sync` or `run`."""

from troth.connect.command import argument_parser, run
from troth.connect.erp import REFERENCE, Erp, ErpError, Extract, OrderLine, Shipment
from troth.connect.routine import Report, sync

__all__ = [
    "REFERENCE",
    "Erp",
    "ErpError",
    "Extract",
    "OrderLine",
    "Report",
    "Shipment",
    "argument_parser",
    "run",
    "sync",
]
