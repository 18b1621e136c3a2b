"""Aurora's values as rows of bytes, and what the tape operations and wrapping do to those bytes."""

import ast
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from aurorapy.aurora.dialects import Dialect
from aurorapy.emit.views import MAX_TAPES, Cell, Effect, Look, Row, Views, clipped

_SIGNS = {"add": "+", "sub": "-", "neg": "-", "mul": "*", "pow_": "^"}
_MOST_OUTSIDE = 32  # bytes that a picture shows beside the tape


class AuroraViews(Views):
    has_dynamic_scope = True
    watched = frozenset({*_SIGNS, "pull", "push", "head", "tail", "sstore"})

    def __init__(self, dialect: Dialect) -> None:
        self._size = dialect.tape_size
        self._has_reels = dialect.has_reels

    def value(self, value: Any, node: ast.AST) -> Look | None:
        if callable(value):
            return Look("<deferred scope>")
        if isinstance(value, tuple):
            fields = getattr(value, "_fields", None)
            tapes = zip(fields or [""] * MAX_TAPES, value[:MAX_TAPES], strict=False)
            numbers = ", ".join(str(int(each)) for each in value[: 5 * MAX_TAPES])
            text = f"{type(value).__name__ if fields else ''}{{{clipped(numbers)}}}"
            return Look(text, [(name, each.to_bytes(self._size)) for name, each in tapes], size=len(value))
        if isinstance(text := getattr(value, "text", value), str):
            characters = [(each, ord(each).to_bytes(self._size)) for each in text[:MAX_TAPES]]
            return Look(f'"{clipped(text)}"', characters or [("", bytes(self._size))], size=len(text) or 1)
        if isinstance(value, bool) and self._has_reels:
            return Look(str(value).lower(), [("", bytes([value]))], size=1)
        if isinstance(value, int):
            tape = value % 256**self._size
            return Look(str(tape), [("", tape.to_bytes(self._size))], size=1)
        return None  # a name that nobody has bound

    def storage(self, namespace: Mapping[str, Any]) -> Iterator[tuple[str, Look]]:
        kept = reversed(namespace.get("STORAGE", {}).items())
        return ((str(key), look) for key, value in kept if (look := self.value(value, ast.AST())))

    def effect(self, helper: str, operands: Sequence[Any], result: Any) -> Effect | None:
        left, right = map(int, (0, *operands) if helper == "neg" else operands)
        if helper == "sstore":
            return Effect(f"Storage now keeps {right} under the key {left}.")
        if helper in _SIGNS:
            return self._wrapping(_SIGNS[helper], left, right, result)
        if helper in ("pull", "push"):
            return self._sliding(helper == "pull", left, right)
        return self._cutting(helper == "head", left, right)

    def _sliding(self, leftwards: bool, tape: int, value: int) -> Effect:
        """`pull` and `push`: the new bytes wait beside the tape, and then all slide by as many columns."""
        new = _significant(value)
        shift = -len(new) if leftwards else len(new)
        first = self._size if leftwards else -len(new)
        waiting = [Cell(column, byte, "new") for column, byte in enumerate(new, first)]
        before = sorted([*self._cells(tape), *waiting])
        after = [self._moved(cell, shift) for cell in before]
        lost = [cell.byte for cell in after if cell.role == "lost"]
        entry, exit_ = ("right", "left") if leftwards else ("left", "right")
        sentence = f"{_listed(new)} came in on the {entry}, and {_listed(lost)} fell off the {exit_}."
        if len(new) > _MOST_OUTSIDE:
            return Effect(sentence)
        return Effect(sentence, [Row("before", before), Row("after", after)], self._size)

    def _cutting(self, keeps_first: bool, tape: int, count: int) -> Effect:
        """`head` and `tail`: the significant bytes are cut in two, and one part stays, on the right."""
        digits = _significant(tape)
        start, cut = self._size - len(digits), min(count % self._size, len(digits))
        first, rest = digits[:cut], digits[cut:]
        kept = range(start, start + cut) if keeps_first else range(start + cut, self._size)
        before = [
            cell if cell.column < start or cell.column in kept else cell._replace(role="lost")
            for cell in self._cells(tape)
        ]
        after = [Cell(column, 0, "zero") for column in range(self._size - len(kept))]
        after += [self._moved(before[column], self._size - kept.stop) for column in kept]
        stayed, went = (first, rest) if keeps_first else (rest, first)
        sentence = f"{_listed(stayed)} stayed, and {_listed(went)} fell off."
        if count >= self._size:
            sentence = f"The count {count} goes round the tape to {count % self._size}: {sentence}"
        return Effect(sentence, [Row("before", before), Row("after", after)], self._size)

    def _wrapping(self, sign: str, left: int, right: int, result: int) -> Effect | None:
        """Arithmetic, set out as on paper, where the true result does not fit."""
        size, limit = self._size, 256**self._size
        rows = [Row("", self._cells(left)), Row(sign, self._cells(right))]
        answer = self._cells(result)
        if sign == "-":
            if left >= right:
                return None
            rows[0] = rows[0]._replace(cells=[Cell(-1, 1, "new"), *rows[0].cells])
            sentence = f"{left - right} is below zero, so it borrowed a 1 from beyond the tape."
        elif sign == "^" and right * (left.bit_length() - 1) > 8 * (size + _MOST_OUTSIDE):
            beyond = (pow(left, right, limit * 256**4) // limit).to_bytes(4)
            answer[:0] = [Cell(column, byte, "lost") for column, byte in enumerate(beyond, -4)]
            sentence = f"The true result does not fit: {_listed(beyond)} and all before them fell off."
        else:
            exact = left + right if sign == "+" else left * right if sign == "*" else left**right
            if exact < limit:
                return None
            beyond = _significant(exact // limit)
            answer[:0] = [Cell(column, byte, "lost") for column, byte in enumerate(beyond, -len(beyond))]
            sentence = f"{clipped(str(exact), 48)} does not fit: {_listed(beyond)} fell off the left."
        return Effect(sentence, [*rows, Row("=", answer)], size)

    def _cells(self, tape: int) -> list[Cell]:
        padding = self._size - len(_significant(tape))
        return [
            Cell(column, byte, "zero" if column < padding else "kept")
            for column, byte in enumerate(tape.to_bytes(self._size))
        ]

    def _moved(self, cell: Cell, shift: int) -> Cell:
        column = cell.column + shift
        return Cell(column, cell.byte, cell.role if 0 <= column < self._size else "lost", cell.column)


def _significant(number: int) -> bytes:
    return number.to_bytes((number.bit_length() + 7) // 8 or 1)


def _listed(some: Sequence[int]) -> str:
    return f"[{clipped(' '.join(map(str, some)), 48)}]" if some else "no byte"
