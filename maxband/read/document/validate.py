"""Check one file against the JSON Schema."""

from collections.abc import Iterator
from functools import cache
from typing import Any

from jsonschema import Draft202012Validator, ValidationError, validators

from maxband.read.document.explain import meant_key, unknown_key, wrong_value
from maxband.read.document.faults import Faults, subject_of
from maxband.read.document.tree import KeyPath, Node, marked_faulty, plain
from maxband.scenario.schema import Schema, form_of_type, scenario_schema


def validated(root: Node, faults: Faults) -> Node:
    """Report what breaks the schema, and return the tree with each such value `FAULTY`."""
    spoilt: dict[KeyPath, None] = {}
    for error in schema_errors(plain(root)):
        path = tuple(error.absolute_path)
        node, schema = root.descend(path), _schema_of(error)
        subject, key = subject_of(root, path)
        if error.validator == "required":
            continue  # A variant may yet supply it.
        if error.validator == "additionalProperties":
            for word in (word for word in node.value if word not in schema["properties"]):
                entry = node.value[word]
                faults.add(entry.key_at or entry.at, subject + unknown_key(word, entry, key, schema))
                # So that a misspelt key is not also reported as missing.
                if (meant := meant_key(word, schema)) and meant not in node.value:
                    spoilt[*path, meant] = None
        elif "propertyNames" in error.schema_path:
            word = str(error.instance)
            message = f"`{word}` belongs to one signal, so it cannot stand in `defaults`; give it on the signal"
            faults.add(node.value[word].key_at, subject + message)
            spoilt[*path, word] = None
        elif path not in spoilt:
            faults.add(node.at, subject + wrong_value(node, key, schema))
            spoilt[path] = None
    for path in spoilt:
        root = marked_faulty(root, path)
    return root


def schema_errors(data: Any) -> Iterator[ValidationError]:
    """As the standard validator judges, but sooner, and with each error at the value that causes it."""
    valid: set[tuple[int, type, Any]] = set()

    def properties(validator: Any, known: dict[str, Schema], value: Any, _: Schema) -> Iterator[ValidationError]:
        # Long scenarios repeat the same few values, which need checking only once.
        for key, item in value.items() if isinstance(value, dict) else ():
            seen = None if isinstance(item, dict | list) else (id(known.get(key)), type(item), item)
            if key in known and seen not in valid:
                error = None
                for error in validator.descend(item, known[key], path=key, schema_path=key):
                    yield error
                if seen and error is None:
                    valid.add(seen)

    checker = validators.extend(_base_validator(), {"properties": properties})  # type: ignore[no-untyped-call]
    yield from checker(scenario_schema()).iter_errors(data)


@cache
def _base_validator() -> Any:
    return validators.extend(Draft202012Validator, {"anyOf": _any_of})  # type: ignore[no-untyped-call]


def _any_of(validator: Any, forms: list[Schema], value: Any, schema: Schema) -> Iterator[ValidationError]:
    """A mapping or a list can fit only one of the forms, so its faults are that form's."""
    if isinstance(value, dict | list) and (
        form := form_of_type(schema, "object" if isinstance(value, dict) else "array")
    ):
        yield from validator.descend(value, form)
    elif not any(validator.evolve(schema=form).is_valid(value) for form in forms):
        yield ValidationError("fits none of the forms")


def _schema_of(error: ValidationError) -> Schema:
    assert isinstance(error.schema, dict)
    return error.schema
