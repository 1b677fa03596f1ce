"""Times and memory. Run it on an idle machine, with the `validation` extra installed.

Name parts to run only those: commands, scaling, sweep, app, calculix, solvers.
"""

import sys

from validation.benchmark import app, commands, peers
from validation.tables import record

PARTS = {
    "commands": commands.typical_runs,
    "scaling": commands.scaling,
    "sweep": commands.sweep,
    "app": app.waits,
    "calculix": peers.against_calculix,
    "solvers": peers.against_solvers,
}

for name in sys.argv[1:] or PARTS:
    record(f"benchmark-{name}", PARTS[name]())
