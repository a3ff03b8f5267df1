"""Lists the dotted paths of the keys and choices in a JSON Schema on standard input."""
import json
import sys


def walk(schema, path):
    if isinstance(schema, list):
        for each in schema:
            walk(each, path)
    elif isinstance(schema, dict):
        for choice in schema.get("enum", []):
            print(f"{path}={choice}")
        for word, inner in schema.items():
            if word in ("properties", "definitions"):
                for key, value in inner.items():
                    print(f"{path}.{key}")
                    walk(value, f"{path}.{key}")
            else:
                walk(inner, path)


walk(json.load(sys.stdin), "")
