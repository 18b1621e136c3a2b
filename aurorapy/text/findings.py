"""What a front end finds out about a program's names, as data that knows no language.

`explain`, the stepper and the editor all read this, so none of them resolves a name again.
In `let n = 1; print(n);` the first `n` is a *declaration*, and the second a *use* that means it.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal

from aurorapy.text.diagnostics import Diagnostic
from aurorapy.text.source import Source, Span

Kind = Literal["variable", "constant", "parameter", "function", "type", "field", "case", "module"]


@dataclass(eq=False)
class Declaration:
    """A place where a program brings in a name."""

    name: str
    kind: Kind
    span: Span  # of the name alone
    whole: Span  # of all the declaration, with its value or body
    visible: Span | None = None  # where the bare name can mean it; None for what is reached only after a `.`
    type: str | None = None  # in the source's words: amu's type, Noa's kinds or Aurora's shape
    value: str | None = None  # where that is known while compiling
    parameters: list[str] | None = None  # of something that can be called, as a signature would list them
    members: list[Declaration] = field(default_factory=list)  # what may follow its name and a `.`


@dataclass(eq=False)
class Use:
    """A place where a program names something. A built-in or an unknown name means no declaration."""

    span: Span  # of the name alone
    meanings: list[Declaration]  # several under dynamic scope, and for overloads
    is_dynamic: bool = False  # Who is calling decides which of them it is.
    suppliers: list[Span] = field(default_factory=list)  # the calls that hand a dynamic name to its scope
    is_also_key: bool = False  # Its text also names a field, as in Noa's `{ :x }`.


@dataclass(eq=False)
class Typed:
    """An expression whose type, kinds or shape is known."""

    span: Span
    type: str
    members: list[Declaration] = field(default_factory=list)  # what may follow it and a `.`


@dataclass(eq=False)
class Findings:
    """All that is known of a program and its modules. Of broken text it has what could be made out."""

    sources: list[Source] = field(default_factory=list)  # the entry file first
    declarations: list[Declaration] = field(default_factory=list)
    uses: list[Use] = field(default_factory=list)
    types: list[Typed] = field(default_factory=list)
    # By where a bracket opens: the labels or tags with which an item in it can begin, though not in scope.
    openers: dict[int, list[Declaration]] = field(default_factory=dict)
    diagnostics: list[Diagnostic] = field(default_factory=list)
    # What this program's dialect has, each with one sentence for a learner.
    keywords: dict[str, str] = field(default_factory=dict)
    built_ins: dict[str, str] = field(default_factory=dict)

    def sort(self) -> None:
        """Put the declarations and the uses in the order of the text."""
        for found in self.declarations, self.uses:
            found.sort(key=lambda each: self.rank(each.span))

    def rank(self, span: Span) -> tuple[int, int]:
        return self.sources.index(span.source) if span.source in self.sources else 0, span.start
