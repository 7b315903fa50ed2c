"""Answers questions about Python code with CPython's own parser, for cpython.rs.

It first prints the folder of the standard library. A question is a line, `check N` or `outline N`, and N bytes of code.
The answer is one line: `refused`, or `accepted` and for `outline` each node as `start:end:Kind`, with offsets in bytes.
"""

import ast
import codecs
import gc
import itertools
import sys
import sysconfig
import warnings
from collections.abc import Iterator


def outline(tree: ast.Module, code: bytes) -> Iterator[str]:
    """The statements, expressions and patterns of a tree, without the text and format specs of f-strings."""
    mark = len(codecs.BOM_UTF8) if code.startswith(codecs.BOM_UTF8) else 0
    starts = list(itertools.accumulate(map(len, code[mark:].splitlines(keepends=True)), initial=mark))
    pending: list[ast.AST] = [tree]
    while pending:
        node = pending.pop()
        if isinstance(node, (ast.stmt, ast.expr, ast.pattern)):
            assert node.end_lineno is not None and node.end_col_offset is not None
            start, end = starts[node.lineno - 1] + node.col_offset, starts[node.end_lineno - 1] + node.end_col_offset
            yield f"{start}:{end}:{type(node).__name__}"
        if isinstance(node, ast.JoinedStr):
            pending.extend(fields(node))
        elif isinstance(node, ast.FormattedValue):
            pending.append(node.value)
            pending.extend(fields(node.format_spec))
        else:
            pending.extend(ast.iter_child_nodes(node))


def fields(string: ast.expr | None) -> Iterator[ast.FormattedValue]:
    if isinstance(string, ast.FormattedValue):
        yield string
    elif isinstance(string, ast.JoinedStr):
        for part in string.values:
            yield from fields(part)


def answer(question: bytes, code: bytes) -> str:
    try:
        tree = ast.parse(code.decode("utf-8-sig"))
    except (SyntaxError, ValueError):
        return "refused"
    return " ".join(["accepted", *(outline(tree, code) if question == b"outline" else [])])


def main() -> None:
    warnings.simplefilter("ignore")
    gc.set_threshold(1_000_000)
    print(sysconfig.get_path("stdlib"), flush=True)
    while line := sys.stdin.buffer.readline():
        question, length = line.split()
        print(answer(question, sys.stdin.buffer.read(int(length))), flush=True)


if __name__ == "__main__":
    main()
