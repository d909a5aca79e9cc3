"""A function for each op, made from its declaration."""

from __future__ import annotations

import keyword
from collections.abc import Callable
from inspect import Parameter, Signature
from pathlib import Path
from typing import Any, Generic, TypeVar, cast

from muxflow import _host
from muxflow._arguments import Arguments
from muxflow._catalogue import Catalogue, catalogue
from muxflow._errors import UsageError, tell
from muxflow._network import Network
from muxflow._tables import Tables, to_frame
from muxflow._values import thread_count, whole_number

Member = TypeVar("Member")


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
        first = next(iter(self.params))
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
                self.number, arguments.params, arguments.network, arguments.tables, seed, threads
            )
        )

    def result(self, answer: _host.Answer) -> Network | Tables | list[Path]:
        network, columns, doubts, notes, written = answer
        tell([f"{self.name}: {doubt}" for doubt in doubts], notes)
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


class Ops(Generic[Member]):
    """The ops of one kind or plugin, as attributes. A keyword of Python gets a trailing _."""

    def __init__(self, kind: str, prefix: str = "") -> None:
        self._kind = kind
        self._prefix = prefix

    def _numbers(self, source: Catalogue) -> dict[str, int]:
        return {
            op["name"].removeprefix(self._prefix): number
            for number, op in enumerate(source.ops)
            if op["kind"] == self._kind and op["name"].startswith(self._prefix)
        }

    def __dir__(self) -> list[str]:
        return sorted({_python_name(name.partition(".")[0]) for name in self._numbers(catalogue())})

    def __getattr__(self, name: str) -> Member:
        if name.startswith("_"):
            raise AttributeError(name)
        source, declared = catalogue(), _declared_name(name)
        if _python_name(declared) not in dir(self):
            raise AttributeError(
                f"unknown {self._kind} op '{self._prefix}{name}'{_host.suggestion(name, dir(self))}"
            )
        number = self._numbers(source).get(declared)
        if number is None:
            return cast(Member, Ops(self._kind, f"{declared}."))
        return cast(Member, Op(source, number).function())

    def __repr__(self) -> str:
        return f"<muxflow.{self._kind}.{self._prefix}*: {', '.join(dir(self))}>"


load: Ops[Callable[..., Any]] = Ops("load")
transform: Ops[Callable[..., Any]] = Ops("transform")
metric: Ops[Ops[Callable[..., Tables]]] = Ops("metric")
export: Ops[Callable[..., list[Path]]] = Ops("export")
