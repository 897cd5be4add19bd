"""Options that several commands take, so that they mean the same in each."""

import re
from enum import IntEnum
from pathlib import Path
from typing import Annotated

from typer import Option

from solver.errors import InputError


class Exit(IntEnum):
    DECIDED = 0
    REJECTED = 1
    BAD_INPUT = 2
    UNDECIDED = 3


RESULTS = Path("results")

Json = Annotated[bool, Option("--json", help="Print one JSON object on standard output.")]
Jobs = Annotated[
    int | None,
    Option(metavar="N", help="Worker processes. [default: every core you are allocated]"),
]
TimeLimit = Annotated[
    str | None, Option(metavar="TIME", help="Stop after this long, such as 90s, 30m or 8h.")
]

_SECONDS = {"": 1, "s": 1, "m": 60, "h": 3600, "d": 86400}


def parse_duration(text: str | None) -> float | None:
    """Seconds from `90`, `90s`, `30m`, `8h`, `2d` or `1h30m`."""
    if text is None:
        return None
    part = r"(\d{1,9}(?:\.\d{1,9})?)\s*([smhd]|$)\s*"
    words = text.strip().lower()
    if re.fullmatch(f"(?:{part})+", words, re.ASCII):
        seconds = sum(float(number) * _SECONDS[unit] for number, unit in re.findall(part, words))
        if seconds > 0:
            return seconds
    raise InputError(f"--time-limit must be a positive time such as 90s, 30m or 8h, not {text!r}.")
