"""Which statements of a module a name depends on."""

import ast
from collections.abc import Iterable


def statements_behind(module: ast.Module, names: Iterable[str]) -> list[ast.stmt]:
    """Those that define the names, and whatever these use in turn, in the module's order."""
    wanted = set(names)
    waiting = {statement: defined_names(statement) for statement in module.body}
    while found := [statement for statement, defined in waiting.items() if defined & wanted]:
        for statement in found:
            del waiting[statement]
            wanted |= {node.id for node in ast.walk(statement) if isinstance(node, ast.Name)}
    return [statement for statement in module.body if statement not in waiting]


def defined_names(node: ast.AST) -> set[str]:
    match node:
        case ast.FunctionDef(name=name) | ast.ClassDef(name=name):
            return {name}
        case ast.alias(name=name, asname=alias):
            return {alias or name.partition(".")[0]}
        case ast.Name(id=name, ctx=ast.Store()):
            return {name}
    return set().union(*map(defined_names, ast.iter_child_nodes(node)))
