"""Exits with 0 if a results folder has all of an older one's tables, with at most further columns in trials.csv."""
import csv
import json
import pathlib
import sys


def tables(folder):
    return json.loads((folder / "manifest.json").read_text())["tables"]


def trials(folder):
    with open(folder / "trials.csv", newline="") as file:
        return list(csv.reader(file))


old, new = map(pathlib.Path, sys.argv[1:])
others_agree = {**tables(old), "trials.csv": ""} == {**tables(new), "trials.csv": ""}
before = trials(old)
sys.exit(not (others_agree and before == [row[: len(before[0])] for row in trials(new)]))
