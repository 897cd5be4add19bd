"""Right answers that were computed apart from this package (nauty, SCIP and path LPs)."""

import json
from pathlib import Path

KNOWN = json.loads((Path(__file__).parent / "data" / "known.json").read_text())
