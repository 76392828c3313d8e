"""Finds the statements of the earlier cells that a cell depends on.

A statement is needed if it defines a name that the cell uses. It is also needed if it mentions an
object that it might change, as `optimizer.step()` does. Any other statement is left out, because
it may be a slow experiment.
"""

import ast
import symtable
from collections.abc import Iterator, Set
from functools import partial
from types import BuiltinFunctionType, FunctionType, ModuleType

from attrs import define, field

from swarmlab import Problem, Vector
from swarmlab.functions import Function

_UNCHANGING = (
    *(int, float, complex, str, bytes, range, frozenset, type(None)),
    *(type, FunctionType, BuiltinFunctionType, partial),
    *(Vector, Problem, Function),
)

Variable = tuple[int, str]  # The index of the statement that sets it, and its name.


@define
class Statement:
    """Describes how one statement at the top level of a cell uses names."""

    file: str
    node: ast.stmt
    reads: set[str] = field(factory=set)  # Names that need a value before the statement runs.
    sets: set[str] = field(factory=set)  # Names to which it certainly gives a new value.
    may_set: set[str] = field(factory=set)  # Names to which it may give one, as in an `if`.
    uses_later: set[str] = field(factory=set)  # Names that a function uses when it is called.
    sets_later: set[str] = field(factory=set)  # Names that a function declares `global`.


def analyse(node: ast.stmt, file: str) -> Statement:
    statement = Statement(file, node)
    _follow(node, statement, statement.sets)
    return statement


def _follow(node: ast.AST, statement: Statement, known: set[str]) -> None:
    """Record the names of `node`. `known` has those that the statement itself has set so far."""
    if isinstance(node, ast.For):
        _follow(node.iter, statement, known)
        targets = _names_set_by(node.target)
        statement.may_set |= targets
        known_inside = known | targets
        for inner in node.body + node.orelse:
            _follow(inner, statement, known_inside)
        return

    code = ast.unparse(_ComprehensionsAsGenerators().visit(ast.parse(ast.unparse(node))))
    table = symtable.symtable(code, statement.file, "exec")
    read = {each.get_name() for each in table.get_symbols() if each.is_referenced()}
    written = {each.get_name() for each in table.get_symbols() if each.is_local()}
    for symbol in _inner_globals(table):
        if symbol.is_assigned():
            statement.sets_later.add(symbol.get_name())
        if isinstance(node, ast.FunctionDef | ast.ClassDef) or _has_lambda(node):
            statement.uses_later.add(symbol.get_name())
        else:  # It is in a comprehension, which runs at once.
            read.add(symbol.get_name())
    if isinstance(node, ast.AugAssign):
        read |= written
    statement.reads |= read - known
    statement.may_set |= written | set(_changed_in_place(node))
    if isinstance(node, ast.Assign):
        known |= {name for target in node.targets for name in _names_set_by(target)}
    elif isinstance(node, ast.FunctionDef | ast.ClassDef | ast.Import | ast.ImportFrom):
        known |= written


def _names_set_by(target: ast.AST) -> set[str]:
    names = [each for each in ast.walk(target) if isinstance(each, ast.Name)]
    return {name.id for name in names if isinstance(name.ctx, ast.Store)}


def _inner_globals(table: symtable.SymbolTable) -> Iterator[symtable.Symbol]:
    for child in table.get_children():
        yield from (symbol for symbol in child.get_symbols() if symbol.is_global())
        yield from _inner_globals(child)


def _has_lambda(node: ast.AST) -> bool:
    return any(isinstance(each, ast.Lambda) for each in ast.walk(node))


class _ComprehensionsAsGenerators(ast.NodeTransformer):
    """Since Python 3.12, only a generator expression gets a symbol table of its own."""

    def visit(self, node: ast.AST) -> ast.AST:
        node = self.generic_visit(node)
        if isinstance(node, ast.ListComp | ast.SetComp):
            return ast.GeneratorExp(node.elt, node.generators)
        if isinstance(node, ast.DictComp):
            return ast.GeneratorExp(ast.Tuple([node.key, node.value], ast.Load()), node.generators)
        return node


def _changed_in_place(node: ast.AST) -> Iterator[str]:
    """Yield `name` for each assignment such as `name.x = 1`, which may change even a class."""
    if isinstance(node, ast.Assign | ast.AugAssign):
        for each in ast.walk(node):
            match each:
                case ast.Attribute(value=ast.Name(id=name), ctx=ast.Store()):
                    yield name


def can_change(value: object) -> bool:
    if isinstance(value, tuple):
        return any(map(can_change, value))
    if isinstance(value, ModuleType):
        return value.__name__ == "random"  # It holds a random number generator.
    return not isinstance(value, _UNCHANGING)


def needed_by(
    cell: list[Statement], earlier: list[Statement], changing: Set[Variable]
) -> list[int]:
    """Return the indices of the earlier statements that must run before the cell.

    `changing` has the variables that are known to hold an object that can change.
    """
    used_later = {name for statement in cell for name in statement.uses_later}
    while True:
        wanted = {name for names in _first_reads(cell) for name in names}
        needed = []
        for index in reversed(range(len(earlier))):
            statement = earlier[index]
            defines_a_name = statement.may_set & (wanted | used_later)
            may_change_an_object = _variables_used_by(index, earlier) & changing
            if defines_a_name or may_change_an_object or _is_star_import(statement.node):
                needed.append(index)
                wanted = (wanted - statement.sets) | statement.reads
        more = {name for index in needed for name in earlier[index].uses_later}
        if more <= used_later:
            return needed[::-1]
        used_later |= more


def _is_star_import(node: ast.stmt) -> bool:
    return isinstance(node, ast.ImportFrom) and node.names[0].name == "*"


def _first_reads(cell: list[Statement]) -> Iterator[set[str]]:
    """Yield the names that each statement reads, except those that the cell has already set."""
    known: set[str] = set()
    for statement in cell:
        yield statement.reads - known
        known |= statement.sets


def _variables_used_by(index: int, earlier: list[Statement]) -> set[Variable]:
    variables = set()
    for name in _mentions(earlier[index], earlier[:index]):
        setters = [before for before in range(index) if name in earlier[before].may_set]
        if setters:
            variables.add((setters[-1], name))
    return variables


def _mentions(statement: Statement, everything: list[Statement]) -> set[str]:
    """Return the names that a statement reads, directly or in the functions that it may call."""
    names = set(statement.reads)
    if not isinstance(statement.node, ast.FunctionDef | ast.ClassDef):  # It may have a lambda.
        names |= statement.uses_later
    while True:
        more = {name for each in everything if each.may_set & names for name in each.uses_later}
        if more <= names:
            return names
        names |= more
