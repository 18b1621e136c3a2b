"""Puts the probes of `--debug` into a copy of a translation.

A probe hands its value straight back, and no call is made from inside one. So the program does just
what it would do without them, in the same order and on as many frames:

    def after(n):              def after(n):
        return add(n, 1)           __depth__ = None
                                   __depth__ = __trace__.enter(0, __depth__, (n,))
                                   return __trace__.leave(1, __depth__, __trace__.note(2, add(...)))

The numbers are indices into a list of sites, which say what to call each thing in the source's words.
"""

import ast
import re
from typing import Any, NamedTuple

from aurorapy.emit import py
from aurorapy.emit.names import PYTHONS_OWN, identifier
from aurorapy.emit.translation import Translation
from aurorapy.teach.colouring import pieces_by_line
from aurorapy.text.source import Source, Span

TRACER, DEPTH = "__trace__", "__depth__"  # No name in a program becomes one with two leading underscores.

_UPDATE = re.compile(r"[^\s(]+\s*[-+*/%&|^<>]+=")


class Site(NamedTuple):
    span: Span
    title: str | None = None  # of a function; an expression goes by the text of its span
    parameters: tuple[str | None, ...] = ()  # None for one that the source does not name


class Probes(ast.NodeTransformer):
    """One serves all the translations of a session, since later ones use what earlier ones defined."""

    def __init__(self, language: str) -> None:
        self.language = language
        self.sites: list[Site] = []
        self.sources: set[Source] = set()
        self.words: dict[str, str] = {}  # how those sources spell each name, by how Python does
        self.helpers: set[str] = set()
        self.function: Site | None = None  # the one that a `return` would leave, if the source has it
        self.operation: Span | None = None  # the innermost one that we are inside

    def put_into(self, translation: Translation) -> Translation:
        self.helpers = {*translation.runtime.names}
        sections = []
        for section in translation.sections:
            self.learn_words(section.source)
            sections.append(section._replace(statements=self.block([*map(py.copy, section.statements)])))
        return translation._replace(sections=sections)

    def learn_words(self, source: Source) -> None:
        if source not in self.sources:
            self.sources.add(source)
            for pieces in pieces_by_line(source.text, self.language):
                self.words |= {
                    identifier(text): text for role, text in pieces if role in ("name", "function")
                }

    def probe(self, method: str, site: Site, *arguments: ast.expr) -> ast.Call:
        self.sites.append(site)
        return py.call(py.attribute(py.name(TRACER), method), py.constant(len(self.sites) - 1), *arguments)

    def visit(self, node: ast.AST) -> Any:
        span, outer = py.span_of(node), self.operation
        if not (span and isinstance(node, ast.expr) and self.shows(node)):
            return super().visit(node)
        if outer and (outer.start, outer.end) == (span.start, span.end):  # one operation, in several steps
            return super().visit(node)
        self.operation = span
        node = super().visit(node)
        self.operation = outer
        return py.at(self.probe("note", Site(span), node), span)

    def shows(self, node: ast.expr) -> bool:
        """Operations, and the names that they read. A function of the program's has its own probes."""
        if isinstance(node, ast.Call):
            name = py.called(node)
            return name in self.helpers or name in PYTHONS_OWN or isinstance(node.func, ast.Attribute)
        if isinstance(node, ast.Name):
            return isinstance(node.ctx, ast.Load) and self.operation is not None
        if isinstance(node, ast.Subscript | ast.Attribute):
            return isinstance(node.ctx, ast.Load) and not isinstance(getattr(node, "slice", None), ast.Slice)
        return isinstance(node, ast.BinOp | ast.Compare | ast.UnaryOp)

    def visit_Call(self, node: ast.Call) -> ast.Call:
        self.generic_visit(node.func)  # Its parts may be worth a line, but the callee itself is not.
        outer = self.operation
        self.operation = outer if self.shows(node) else None  # `enter` shows the arguments.
        node.args = [*map(self.visit, node.args)]
        node.keywords = [*map(self.visit, node.keywords)]
        self.operation = outer
        return node

    def visit_AugAssign(self, node: ast.AugAssign) -> list[ast.stmt]:
        self.generic_visit(node)
        span = py.span_of(node)
        # The `n -= 1` of a tail loop was a call in the source.
        if not (span and isinstance(node.target, ast.Name) and _UPDATE.match(span.text)):
            return [node]
        return [node, py.at(ast.Expr(self.probe("note", Site(span), py.name(node.target.id))), span)]

    def visit_FunctionDef(self, node: ast.FunctionDef) -> ast.FunctionDef:
        span, title, outer = py.span_of(node), py.title_of(node), self.function
        self.function = site = Site(span, title) if span and title else None
        node.body = self.block(node.body)
        self.function = outer
        if site:
            # A self tail call became a round of a loop that the source does not have. It is still a call.
            last = node.body[-1]
            body = last.body if isinstance(last, ast.While) and not py.span_of(last) else node.body
            body.insert(0, py.assign(DEPTH, self.entering(site, node.args, py.name(DEPTH))))
            node.body.insert(0, py.assign(DEPTH, py.constant(None)))
            node.body.append(ast.Expr(self.probe("leave", site, py.name(DEPTH))))
        return node

    def visit_Return(self, node: ast.Return) -> ast.Return:
        self.generic_visit(node)
        if self.function:
            site = Site(py.span_of(node) or self.function.span, self.function.title)
            node.value = self.probe("leave", site, py.name(DEPTH), *([node.value] if node.value else []))
        return node

    def visit_Lambda(self, node: ast.Lambda) -> ast.Lambda:
        outer, self.operation = self.operation, None
        node.body = self.visit(node.body)
        self.operation = outer
        if span := py.span_of(node):
            entering = self.entering(Site(span, "<lambda>"), node.args, py.constant(None))
            node.body = self.probe("leave", Site(span, "<lambda>"), entering, node.body)
        return node

    def entering(self, function: Site, signature: ast.arguments, depth: ast.expr) -> ast.Call:
        names = py.parameter_names(signature)
        # A name that was taken has gained a `_` or a number: see `Names.fresh`.
        words = (self.words.get(each) or self.words.get(re.sub(r"_\d*$", "", each)) for each in names)
        site = function._replace(parameters=tuple(words))
        return self.probe("enter", site, depth, ast.Tuple([*map(py.name, names)], py.LOAD))

    def block(self, statements: list[ast.stmt]) -> list[ast.stmt]:
        module = ast.Module(statements, [])
        self.generic_visit(module)
        return module.body
