"""One small instance of our own, in every format that is read."""

import io
import json

from openpyxl import Workbook

NAMES = ("Aa", "Bö", "Cc")
R = [[0, 5, 3], [5, 0, 2], [3, 2, 0]]
PAIRS = [["Aa", "Bö", 5], ["Aa", "Cc", 3], ["Bö", "Cc", 2]]
GRID = [[None, *NAMES], *([name, *row] for name, row in zip(NAMES, R, strict=True))]

NATIVE = """?SNDlib native format; type: network; version: 1.0
# three towns
META (
  origin = made up (for a test
)
NODES (
  Aa ( 1.0 2.0 )
  Bö ( 3.0 4.0 )
  Cc
)
LINKS (
  L1 ( Aa Bö ) 0.00 0.00 0.00 9.00 ( 10.00 1.00 )
)
DEMANDS (
  D1 ( Aa Bö ) 1 5.00 UNLIMITED
  D2 ( Bö Aa ) 1 4.00 UNLIMITED  # the smaller direction
  D3 ( Cc Aa ) 1 3.00 UNLIMITED
  D4 (Bö Cc) 1 2.00 UNLIMITED
)
ADMISSIBLE_PATHS (
  D1 (
    P_0 ( L1 )
  )
)
"""

_DEMAND = """<demand id="{0}_{1}">
 <source>{0}</source><target>{1}</target><demandValue> {2}.0 </demandValue>
</demand>
"""
XML = f"""<?xml version="1.0" encoding="ISO-8859-1"?>
<network xmlns="http://sndlib.zib.de/network" version="1.0">
<networkStructure><nodes>
<node id="Aa"><coordinates><x>1</x><y>2</y></coordinates></node><node id="Bö"/><node id="Cc"/>
</nodes><links><link id="L"><source>Aa</source><target>Cc</target></link></links>
</networkStructure><demands>
{"".join(_DEMAND.format(*pair) for pair in [*PAIRS, ["Bö", "Aa", 4]])}</demands></network>
"""

GRAPHML = """<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="d0" for="edge" attr.name="weight" attr.type="int"><default>2</default></key>
<key id="d1" for="edge" attr.name="colour" attr.type="string"/>
<graph edgedefault="undirected"><node id="Aa"/><node id="Bö"/>
<edge source="Aa" target="Bö"><data key="d1">red</data><data key="d0">5</data></edge>
<edge source="Cc" target="Aa"><data key="d0">3</data></edge><edge source="Bö" target="Cc"/>
<node id="Cc"/></graph></graphml>
"""

JSON = [
    json.dumps(document, indent=1, ensure_ascii=False)
    for document in (
        PAIRS,
        GRID,
        {"names": NAMES, "matrix": R},
        {"Nodes": NAMES, "h": 3, "requirements": [[0], [5.0, None], ["3", 2, "-"]]},
        {"nodes": NAMES, "matrix": [[5, 3], [2], []]},
        {"nodes": NAMES, "edges": PAIRS},
        {"nodes": NAMES, "demands": PAIRS},
        {"requirements": PAIRS},
        [{"to": b, "from": a, "value": x, "remark": ""} for a, b, x in PAIRS],
        {"Aa": {"Bö": 5, "Cc": 3}, "Bö": {"Aa": 5, "Bö": None, "Cc": 2}},
    )
]

TABLES = [
    ",Aa,Bö,Cc\nAa,0,5,3\nBö,5,0,2\nCc,3,2,0\n",
    'from;to;value\n"Aa";Bö;5,00\nAa;Cc;3\nBö;Cc;2\n',
    "Peak\n\n    Aa  Bö  Cc\nAa   -   5   3\nBö       -   2\nCc           -\n",
]
TEXTS = [NATIVE, XML, GRAPHML, *JSON, f"// a comment\n{JSON[2]}", *TABLES]


def workbook(**sheets):
    book = Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(saved := io.BytesIO())
    return saved.getvalue()
