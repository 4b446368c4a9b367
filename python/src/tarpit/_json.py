"""JSON and whole numbers of any size. Python's own int() and str() refuse more than 4,300 digits."""
from __future__ import annotations

import json
import operator
from decimal import Decimal
from typing import Any

ALWAYS_CONVERTED = 640  # digits; the lowest limit that Python can be set to


def parse_int(text: str) -> int:
    if len(text) <= ALWAYS_CONVERTED:
        return int(text)
    half = len(text) // 2
    scale: int = 10**half
    return parse_int(text[:-half]) * scale + parse_int(text[-half:])


def digits(number: int) -> str:
    return str(Decimal(operator.index(number)))


def loads(text: bytes) -> Any:
    return json.loads(text, parse_int=parse_int)


def plain(value: Any) -> Any:
    """Return a NumPy array or number as the list or number that it stands for, and any other value as it is."""
    return value.tolist() if hasattr(value, "tolist") else value
