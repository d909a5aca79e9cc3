"""Makes a function for each op from its declaration."""

from __future__ import annotations

import keyword
from collections.abc import Callable
from functools import cache, partial
from inspect import Parameter, Signature
from pathlib import Path
from types import ModuleType
from typing import Any

from muxflow import _host
from muxflow._arguments import Arguments
from muxflow._catalogue import Catalogue, catalogue
from muxflow._errors import UsageError, tell
from muxflow._network import Network
from muxflow._tables import Tables, to_frame
from muxflow._values import thread_count, whole_number


def _python_name(name: str) -> str:
    return f"{name}_" if keyword.iskeyword(name) else name


def _declared_name(name: str) -> str:
    return name[:-1] if name.endswith("_") and keyword.iskeyword(name[:-1]) else name


class Op:
    def __init__(self, source: Catalogue, number: int) -> None:
        self.host = source.host
        self.number = number
        self.declared = source.ops[number]
        self.name: str = self.declared["name"]
        self.params = {param["name"]: param for param in self.declared["params"]}
        first = next(iter(self.params), None)
        self.positional = [name for name in self.params if name in (first, "path")]
        # An op's own parameter of such a name goes first.
        extras = {"seed": 0} if self.declared["random"] else {}
        self.extras = {
            k: v for k, v in (extras | {"threads": None}).items() if k not in self.params
        }

    def signature(self) -> Signature:
        defaults = {
            name: Parameter.empty if param["required"] else param["default"]
            for name, param in self.params.items()
        }
        listed = [
            Parameter(_python_name(name), Parameter.KEYWORD_ONLY, default=default)
            for name, default in (defaults | self.extras).items()
            if name not in self.positional
        ]
        leading = [
            Parameter(_python_name(name), Parameter.POSITIONAL_OR_KEYWORD)
            for name in self.positional
        ]
        return Signature(leading + listed)

    def call(self, leading: tuple[object, ...], keywords: dict[str, object]) -> object:
        given = {_declared_name(name): value for name, value in keywords.items()}
        if len(leading) > len(self.positional) or given.keys() & self.positional[: len(leading)]:
            names = " and ".join(self.positional)
            raise UsageError(f"{self.name} takes {names} first, once; name all other arguments")
        given |= zip(self.positional, leading, strict=False)
        extras = {name: given.pop(name, default) for name, default in self.extras.items()}
        seed = whole_number("seed", extras.get("seed", 0), -(2**63), 2**63 - 1)
        arguments = Arguments()
        for name, param in self.params.items():
            if param["type"].startswith("output_") and given.get(name) is None:
                given[name] = param["default"]
        for name, value in given.items():
            if value is not None or name not in self.params:
                arguments.add(name, self.params.get(name, {}).get("type", ""), value)
        threads = thread_count(extras.get("threads"))
        return self.result(
            self.host.call(
                self.number, arguments.params, arguments.networks, arguments.tables, seed, threads
            )
        )

    def result(self, answer: _host.CallResult) -> Network | Tables | list[Path]:
        network, columns, warning_texts, notes, written = answer
        tell([f"{self.name}: {text}" for text in warning_texts], notes)
        if self.declared["kind"] == "export":
            return [Path(path) for path in written]
        tables = Tables({k: to_frame([({}, v)], self.name, k) for k, v in columns.items()})
        return tables if network is None else Network(network, tables)

    def function(self) -> Callable[..., Any]:
        def function(*leading: object, **keywords: object) -> object:
            return self.call(leading, keywords)

        function.__name__ = function.__qualname__ = self.name
        function.__module__ = f"muxflow.{self.declared['kind']}"
        function.__doc__ = self.host.help(self.number).partition("\n\n")[2]
        function.__dict__["__signature__"] = self.signature()
        return function


def _find(members: dict[str, Any], scope: str, name: str) -> object:
    if _python_name(name) not in members:
        raise AttributeError(f"{scope} has no '{name}'{_host.suggestion(name, list(members))}")
    return members[_python_name(name)]


def _plugin_module(kind: str, name: str, functions: dict[str, Any]) -> ModuleType:
    module = ModuleType(f"muxflow.{kind}.{name}")
    find = partial(_find, functions, module.__name__)
    vars(module).update(functions, __all__=list(functions), __getattr__=find)
    return module


@cache
def _members(source: Catalogue, kind: str) -> dict[str, Any]:
    """The built-in ops are functions, and each plugin is a module of them."""
    by_plugin: dict[str, dict[str, Any]] = {}
    for number, op in enumerate(source.ops):
        plugin, _, name = op["name"].rpartition(".")
        if op["kind"] == kind:
            by_plugin.setdefault(plugin, {})[_python_name(name)] = Op(source, number).function()
    built_in = by_plugin.pop("", {})
    modules = {_python_name(k): _plugin_module(kind, k, ops) for k, ops in by_plugin.items()}
    return modules | built_in


def attribute_hooks(kind: str) -> tuple[Callable[[str], Any], Callable[[], list[str]]]:
    """Returns `__getattr__` and `__dir__` for the module of one kind of ops."""

    def find(name: str) -> object:
        if name.startswith("_"):
            raise AttributeError(name)
        return _find(_members(catalogue(), kind), f"muxflow.{kind}", name)

    return find, lambda: list(_members(catalogue(), kind))
