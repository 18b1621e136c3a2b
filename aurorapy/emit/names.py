"""The pool from which a translation takes its Python names."""

from __future__ import annotations

import ast
import keyword
import re
from collections.abc import Iterable

from aurorapy.emit import py

# Spelled out, because `dir(builtins)` differs between Pythons and our output must not.
_BUILTINS = """
    abs aiter all anext any ascii bin bool breakpoint bytearray bytes callable chr classmethod compile
    complex delattr dict dir divmod enumerate eval exec filter float format frozenset getattr globals
    hasattr hash hex id input int isinstance issubclass iter len list locals map max memoryview min
    next object oct open ord pow print property range repr reversed round set setattr slice sorted
    staticmethod str sum super tuple type vars zip
    ArithmeticError AssertionError AttributeError BaseException BrokenPipeError EOFError Ellipsis
    Exception IndexError KeyError KeyboardInterrupt LookupError MemoryError NameError NotImplemented
    OSError OverflowError RecursionError RuntimeError StopIteration SystemExit TypeError
    UnicodeDecodeError UnicodeEncodeError UnicodeError ValueError ZeroDivisionError
"""
PYTHONS_OWN = frozenset([*keyword.kwlist, *_BUILTINS.split()])

# Blocks of emoji and Chinese characters that had no gap left in Unicode 14, which Python 3.11 has.
_LATER_AND_COMPLETE = "[\u2600-\u27bf\u9fa6-\u9fff\U0001f300-\U0001f6d7\U0001f900-\U0001f9ff]"

# A function whose name starts like one of these stands for a block or for the top level, so entering it
# is no call in the source, and a fault's report leaves it out. No name of the author's starts so.
BLOCK, MAIN = "_block", "_main"


def identifier(wish: str) -> str:
    """The Python identifier that is closest to a name of any spelling."""
    if not (wish.isascii() and wish.isidentifier()):
        import unicodedata

        # Python compares identifiers after NFKC, so the pool has to as well.
        known = "".join(each if _is_known(each) else f" u{ord(each):x} " for each in wish)
        words = "".join(map(_spelled, unicodedata.normalize("NFKC", known))).replace("-", " ").split()
        wish = unicodedata.normalize("NFKC", "_".join(words))
        wish = wish if wish.isidentifier() else f"_{wish}"
    # Two leading underscores are mangled in a class, and `__name__` and its like are Python's.
    wish = re.sub("^_+", "_", wish) if wish.startswith("__") else wish
    return wish[1:] if wish.startswith((BLOCK, MAIN)) else wish


def _is_known(character: str) -> bool:
    """Whether every Python since 3.11 says the same of a character. All carry the tables of Unicode 3.2."""
    from unicodedata import ucd_3_2_0

    return ucd_3_2_0.category(character) != "Cn" or bool(re.match(_LATER_AND_COMPLETE, character))


def _spelled(character: str) -> str:
    """The character, if it can stand in a name; else what it is called."""
    import unicodedata

    # Python 3.13 also takes `・` and the invisible joiners, which are no letters, marks or digits.
    if character == "_" or (unicodedata.category(character)[0] in "LMN" and f"_{character}".isidentifier()):
        return character
    return " " if character.isascii() else f" {unicodedata.name(character, 'sign').lower()} "


class Names:
    """Hands out each name once, keeping the author's spelling while it is free."""

    def __init__(self, reserved: Iterable[str] = (), outer: Names | None = None) -> None:
        """`reserved` holds the runtime's names. What `outer` has taken stays taken in this pool."""
        self._reserved: frozenset[str] = outer._reserved if outer else PYTHONS_OWN | frozenset(reserved)
        self._outer = outer
        self._taken: set[str] = set()
        self._released: set[str] = set()
        self._counts: dict[str, int] = {}

    def inner(self) -> Names:
        """A pool for a function's locals: it avoids the names of this one, and takes none from it."""
        return Names(outer=self)

    def beside(self, *code: ast.AST) -> Names:
        """An inner pool for adding variables to code that is already written."""
        names = self.inner()
        for node in py.walk(*code):
            if isinstance(node, ast.Name | ast.arg):
                names.claim(node.id if isinstance(node, ast.Name) else node.arg)
            elif isinstance(node, ast.Global | ast.Nonlocal):  # A pass may have dropped every use.
                for name in node.names:
                    names.claim(name)
        return names

    def is_free(self, name: str) -> bool:
        if name in self._taken or name in self._reserved:
            return False
        return self._outer is None or self._outer.is_free(name)

    def fresh(self, wish: str) -> str:
        """`total`, then `total_2`; and `sum_` for a name that Python or the runtime has."""
        return self._numbered(identifier(wish))

    def unused(self, wish: str) -> str:
        """A name that was never released either: for a variable that has to outlast code already written."""
        while (name := self.fresh(wish)) in self._released:
            pass
        return name

    def block(self) -> str:
        """A name for a function that stands for a block: `_block`, then `_block_2`."""
        return self._numbered(BLOCK)

    def _numbered(self, stem: str) -> str:
        name = f"{stem}_" if stem in self._reserved else stem
        while not self.is_free(name):
            count = self._counts[stem] = self._counts.get(stem, 1) + 1
            name = f"{stem.rstrip('_')}_{count}"
        self._taken.add(name)
        return name

    def claim(self, name: str) -> bool:
        """Take exactly this name, even if that shadows an outer pool's. False if this pool has it already."""
        if name in self._taken or name in self._reserved:
            return False
        self._taken.add(name)
        return True

    def release(self, name: str) -> None:
        """Give back a name that nothing will read again."""
        self._taken.discard(name)
        self._released.add(name)
        stem, _, number = name.rpartition("_")
        if str(self._counts.get(stem)) == number:
            self._counts[stem] -= 1
