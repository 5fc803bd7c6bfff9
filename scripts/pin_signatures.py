"""Prints Rust that compiles only while the public API has the signatures, fields and trait impls that it has now.

    python3 scripts/pin_signatures.py target/api/current.json | rustfmt --edition 2024

The argument is the rustdoc JSON that scripts/check-api.sh leaves. Run this once for a release; see tests/compat.
"""

import json
import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

Json = dict[str, Any]

PRELUDE = """
    AsRef Box Clone Copy Default Eq ExactSizeIterator Fn FnMut FnOnce From FromIterator Into IntoIterator Iterator
    Option Ord PartialEq PartialOrd Send Sized String Sync Unpin Vec
""".split()  # noqa: SIM905
# Traits that stable Rust cannot name, or that are not a bound.
UNNAMEABLE_TRAITS = {"Drop", "Freeze", "StructuralPartialEq", "TrivialClone", "UnsafeUnpin"}


class Private(Exception):
    """A signature names an item that a user cannot name."""


def variant_of(tagged: Json | str) -> tuple[str, Any]:
    """The name and the content of one of rustdoc's enums."""
    if isinstance(tagged, str):
        return tagged, None
    return next(iter(tagged.items()))


def snake_case(text: str) -> str:
    words = re.findall(r"[A-Z]+(?![a-z])|[A-Z]?[a-z0-9]+", text.replace("meshgauge::", ""))
    return "_".join(words).lower()


class Crate:
    """The items of rustdoc's JSON, and the paths by which a user names the public ones."""

    def __init__(self, document: Json) -> None:
        self.document = document
        self.public: dict[int, str] = {}
        self._add_module(self.item(document["root"]), "meshgauge")

    def item(self, number: int) -> Json:
        found: Json = self.document["index"][str(number)]
        return found

    def public_items(self, numbers: list[int]) -> Iterator[Json]:
        for item in map(self.item, numbers):
            if item["visibility"] == "public" and "doc(hidden)" not in json.dumps(item["attrs"]):
                yield item

    def _add_module(self, module: Json, path: str) -> None:
        for item in self.public_items(module["inner"]["module"]["items"]):
            name = item["name"]
            if use := item["inner"].get("use"):
                if str(use["id"]) not in self.document["index"]:
                    continue
                name = use["name"]
                item = self.item(use["id"])
            if "module" in item["inner"]:
                self._add_module(item, f"{path}::{name}")
            else:
                self.public.setdefault(item["id"], f"{path}::{name}")

    def path(self, number: int) -> str:
        if number in self.public:
            return self.public[number]
        crate, module, *_ = parts = self.document["paths"][str(number)]["path"]
        name: str = parts[-1]
        if crate == "meshgauge":
            raise Private(name)
        if crate in ("alloc", "core", "std"):
            return name if name in PRELUDE else f"std::{module}::{name}"
        return f"serde::{name}" if crate.startswith("serde") else f"meshgauge::wgpu::{name}"


@dataclass(frozen=True)
class Printer:
    """Writes rustdoc's types as Rust, outside the `impl` that they come from."""

    crate: Crate
    self_type: str = ""
    # What an elided lifetime stands for in the result of a method that borrows `self`.
    elided: str = "'_"

    def lifetime(self, name: str | None) -> str:
        return self.elided if name is None or name == "'_" else name

    def type(self, tagged: Json) -> str:
        kind, content = variant_of(tagged)
        match kind:
            case "primitive":
                return str(content)
            case "generic":
                return self.self_type if content == "Self" else str(content)
            case "resolved_path":
                return self.path(content)
            case "tuple":
                return "(" + "".join(f"{self.type(part)}, " for part in content) + ")"
            case "slice":
                return f"[{self.type(content)}]"
            case "array":
                return f"[{self.type(content['type'])}; {content['len']}]"
            case "impl_trait":
                return f"impl {self.bounds(content)}"
            case "dyn_trait":
                return "dyn " + " + ".join(self.path(part["trait"]) for part in content["traits"])
            case "borrowed_ref":
                lifetime = self.lifetime(content["lifetime"]).replace("'_", "")
                target = self.type(content["type"])
                if target.startswith(("impl", "dyn")) and "+" in target:
                    target = f"({target})"
                return f"&{lifetime} {'mut ' if content['is_mutable'] else ''}{target}"
        raise ValueError(f"a type of the kind {kind} cannot be printed")

    def path(self, path: Json, extra_arguments: tuple[str, ...] = ()) -> str:
        name = self.crate.path(path["id"])
        kind, content = variant_of(path["args"] or "none")
        if kind == "parenthesized":
            # A closure's signature has its own elided lifetimes.
            inner = replace(self, elided="'_")
            result = f" -> {inner.type(content['output'])}" if content["output"] else ""
            return f"{name}({', '.join(map(inner.type, content['inputs']))}){result}"
        arguments = []
        if kind == "angle_bracketed":
            arguments += [self.argument(argument) for argument in content["args"]]
            for constraint in content["constraints"]:
                arguments.append(f"{constraint['name']} = {self.type(constraint['binding']['equality']['type'])}")
        arguments += extra_arguments
        return f"{name}<{', '.join(arguments)}>" if arguments else name

    def argument(self, tagged: Json) -> str:
        kind, content = variant_of(tagged)
        if kind == "lifetime":
            return self.lifetime(content)
        return self.type(content) if kind == "type" else str(content["expr"])

    def bounds(self, bounds: list[Json]) -> str:
        printed = []
        for kind, content in map(variant_of, bounds):
            if kind == "outlives":
                printed.append(self.lifetime(content))
            elif kind == "use":
                printed.append("use<" + ", ".join(self.lifetime(variant_of(part)[1]) for part in content) + ">")
            else:
                printed.append(("?" if content["modifier"] == "maybe" else "") + self.path(content["trait"]))
        return " + ".join(printed)

    def parameters(self, generics: Json) -> list[str]:
        printed = []
        for parameter in generics["params"]:
            name = parameter["name"]
            kind, content = variant_of(parameter["kind"])
            if kind == "lifetime":
                printed.append(name)
            elif kind == "const":
                printed.append(f"const {name}: {self.type(content['type'])}")
            elif not content["is_synthetic"]:
                printed.append(f"{name}: {self.bounds(content['bounds'])}" if content["bounds"] else name)
        return printed

    def conditions(self, generics: Json) -> list[str]:
        predicates = [predicate["bound_predicate"] for predicate in generics["where_predicates"]]
        return [f"{self.type(predicate['type'])}: {self.bounds(predicate['bounds'])}" for predicate in predicates]

    def header(self, name: str, scopes: list[Json], arguments: list[str], result: str = "") -> str:
        """A function's first line, with the generic parameters of all the scopes round it."""
        parameters = [parameter for scope in scopes for parameter in self.parameters(scope)]
        if any("'this" in argument for argument in arguments):
            parameters.append("'this")
        parameters.sort(key=lambda parameter: not parameter.startswith("'"))
        conditions = [condition for scope in scopes for condition in self.conditions(scope)]
        line = f"fn {name}<{', '.join(parameters)}>({', '.join(arguments)})"
        if result:
            line += f" -> {result}"
        return f"{line} where {', '.join(conditions)}" if conditions else line


def pin_function(printer: Printer, item: Json, path: str, outer_scopes: list[Json]) -> str:
    """A function with the same signature that calls the library's."""
    function = item["inner"]["function"]
    result_printer = printer
    names = []
    arguments = []
    for position, (name, declared) in enumerate(function["sig"]["inputs"]):
        argument_printer = printer
        if name == "self" and "borrowed_ref" in declared:
            argument_printer = result_printer = replace(printer, elided="'this")
        if name == "self":
            names.append("this")
        else:
            names.append(name if name.isidentifier() and name != "_" else f"argument_{position}")
        arguments.append(f"{names[-1]}: {argument_printer.type(declared)}")
    output = function["sig"]["output"]
    result = result_printer.type(output) if output else ""
    header = printer.header(item["name"], [*outer_scopes, function["generics"]], arguments, result)
    return f"{header} {{ {path}({', '.join(names)}) }}"


def pin_fields(crate: Crate, item: Json, path: str) -> Iterator[str]:
    """A function that reads each public field of a struct, or of an enum's variants."""
    printer = Printer(crate)
    kind, content = variant_of(item["inner"])
    lifetimes = ", ".join("'_" for _ in content["generics"]["params"])
    shapes = {path: content["kind"]} if kind == "struct" else {}
    for variant in map(crate.item, content.get("variants", [])):
        shapes[f"{path}::{variant['name']}"] = variant["inner"]["variant"]["kind"]
    lines = []
    for pattern, shape in shapes.items():
        _, listed = variant_of(shape)
        for field in map(crate.item, listed["fields"] if isinstance(listed, dict) else listed or []):
            if kind == "enum" or field["visibility"] == "public":
                check = f"let _: &{printer.type(field['inner']['struct_field'])} = field;"
                lines.append(f"if let {pattern} {{ {field['name']}: field, .. }} = value {{ {check} }}")
    if lines:
        yield f"fn has_fields(value: &{path}<{lifetimes}>) {{ {' '.join(lines)} }}"


def pin_methods(crate: Crate, impl: Json, path: str) -> Iterator[str]:
    printer = Printer(crate, Printer(crate).type(impl["for"]))
    for item in crate.public_items(impl["items"]):
        if constant := item["inner"].get("assoc_const"):
            yield f"const {item['name']}: {printer.type(constant['type'])} = {path}::{item['name']};"
        else:
            yield pin_function(printer, item, f"{path}::{item['name']}", [impl["generics"]])


def pin_trait_impls(crate: Crate, impls: list[Json]) -> Iterator[str]:
    """Functions that return their argument as an `impl Trait`: one for all impls that have the same generics."""
    bounds_by_scope: dict[tuple[str, str], list[str]] = {}
    for impl in impls:
        trait_name = impl["trait"]["path"].split("::")[-1]
        if trait_name in UNNAMEABLE_TRAITS or impl["is_negative"] or impl["blanket_impl"]:
            continue
        try:
            printer = Printer(crate, Printer(crate).type(impl["for"]))
            associated = []
            for item in map(crate.item, impl["items"]):
                if "assoc_type" in item["inner"]:
                    associated.append(f"{item['name']} = {printer.type(item['inner']['assoc_type']['type'])}")
            bound = printer.path(impl["trait"], tuple(associated))
        except Private:
            # No user can rely on an impl that names a private type or trait.
            continue
        bounds_by_scope.setdefault((printer.self_type, json.dumps(impl["generics"])), []).append(bound)
    for number, ((self_type, generics), bounds) in enumerate(bounds_by_scope.items()):
        arguments = [f"value: &'this {self_type}"]
        if any("<&'a" in bound for bound in bounds) and '"name": "T"' in generics:
            # The impl's own header implies `T: 'a`, and so does this argument.
            arguments.append("_: &'a T")
        result = f"&'this (impl {' + '.join(bounds)} + ?Sized)"
        header = Printer(crate, self_type).header(f"implements_{number}", [json.loads(generics)], arguments, result)
        yield header + " { value }"


def pin_trait(crate: Crate, trait: Json, path: str) -> Iterator[str]:
    """An implementation such as a user may have written."""
    printer = Printer(crate, "Self")
    yield "enum Own {}"
    yield f"impl {path} for Own {{"
    for item in map(crate.item, trait["items"]):
        function = item["inner"]["function"]
        arguments = [f"_: {printer.type(declared)}" for _, declared in function["sig"]["inputs"][1:]]
        result = printer.type(function["sig"]["output"])
        yield printer.header(item["name"], [function["generics"]], ["&self", *arguments], result)
        yield "{ match *self {} }"
    yield "}"


def pin_item(crate: Crate, item: Json, path: str) -> Iterator[str]:
    printer = Printer(crate)
    kind, content = variant_of(item["inner"])
    if kind == "function":
        yield pin_function(printer, item, path, [])
    elif kind == "constant":
        yield f"const _: {printer.type(content['type'])} = {path};"
    elif kind == "type_alias":
        names = ", ".join(parameter["name"] for parameter in content["generics"]["params"])
        header = printer.header("is", [content["generics"]], [f"value: {path}<{names}>"], printer.type(content["type"]))
        yield header + " { value }"
    elif kind == "trait":
        yield from pin_trait(crate, content, path)
    else:
        yield from pin_fields(crate, item, path)
    numbers = content.get("impls", content.get("implementations", []))
    impls = [crate.item(number)["inner"]["impl"] for number in numbers]
    for impl in impls:
        if impl["trait"] is None:
            yield from pin_methods(crate, impl, path)
    yield from pin_trait_impls(crate, [impl for impl in impls if impl["trait"]])


def main() -> None:
    crate = Crate(json.loads(Path(sys.argv[1]).read_text()))
    for number, path in sorted(crate.public.items(), key=lambda entry: entry[1]):
        item = crate.item(number)
        prefix = "of" if path.split("::")[-1][0].isupper() else "function"
        print(f"mod {prefix}_{snake_case(path)} {{", *pin_item(crate, item, path), "}\n", sep="\n")


if __name__ == "__main__":
    main()
