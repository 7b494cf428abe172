import argparse
import sys
import tempfile
import warnings
from pathlib import Path

from demo.company import new_company
from demo.play import Play
from troth import TableWarning

parser = argparse.ArgumentParser(prog="scripts/play-tryton", description="Plays a company in Tryton, beside Troth.")
parser.add_argument("--days", type=int, default=21, help="default 21")
parser.add_argument("--seed", type=int, default=1, help="for the sales and the delays; default 1")
parser.add_argument("--calm", action="store_true", help="suppliers keep their dates, so no promise may slip")
arguments = parser.parse_args()
warnings.simplefilter("ignore", TableWarning)

with tempfile.TemporaryDirectory(prefix="troth-tryton-") as folder, new_company(Path(folder)) as company:
    play = Play(company, arguments.seed, arguments.calm, lambda line: print(line, flush=True))
    play.run(arguments.days)
print(f"\n{play.summary()}")
sys.exit(1 if play.auditor.faults else 0)
