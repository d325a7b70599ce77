"""Short ways to write a contract in a test."""

import json
import tempfile
from pathlib import Path

from pybid.contract import load

ROOT = Path(__file__).parents[2]
EXAMPLE = ROOT / "examples" / "contract.yaml"
CASES = Path(__file__).parent / "cases"

STRING = {"type": "string"}
INTEGER = {"type": "integer"}
NUMBER = {"type": "number"}
BOOLEAN = {"type": "boolean"}
UUID = {"type": "string", "format": "uuid"}
TIME = {"type": "string", "format": "date-time"}
DATE = {"type": "string", "format": "date"}
MONEY = {"type": "number", "x-currency": True}


def text(length):
    return {"type": "string", "maxLength": length}


def enum(*values):
    return {"type": "string", "enum": list(values)}


def ref(name):
    return {"$ref": f"#/components/schemas/{name}"}


def array(items):
    return {"type": "array", "items": items}


def obj(properties, required="", **extensions):
    """An object schema. `required` is a list of words, and `identity=` stands for `x-identity`."""
    schema = {"type": "object", "properties": properties, "required": required.split()}
    return schema | {f"x-{name}": value for name, value in extensions.items()}


def compile_text(source, suffix=".yaml", **options):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, f"contract{suffix}")
        path.write_bytes(source.encode())
        return load(path, **options)


def contract_of(components, paths=None, **options):
    document = {"openapi": "3.1.0", "paths": paths or {}, "components": {"schemas": components}}
    return compile_text(json.dumps(document), ".json", **options)


def case(name, **options):
    return load(CASES / f"{name}.yaml", **options)


def tables_in(contract):
    return {table["name"] for table in contract.manifest()["tables"]}


def table_in(contract, name):
    return next(table for table in contract.manifest()["tables"] if table["name"] == name)


def columns_in(contract, table):
    return {column["name"]: column for column in table_in(contract, table)["columns"]}
