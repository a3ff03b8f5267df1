"""Prints apidiff's incompatible changes between the module in the folder OLD and the one here: api.py APIDIFF OLD.

apidiff takes an alias of a type in another package for another type, and looks no further. So such a type is compared
with what it stands for, member by member, and signatures that differ only by such aliases count as equal.
"""
import re
import subprocess
import sys
import tempfile

apidiff, old = sys.argv[1:]
# Types that have a new name, and the released one, which is now an alias.
RENAMED = {"Variant": "Cell", "Causes": "Trace", "LogOdds": "Trace"}


def run(*command, folder="."):
    return subprocess.run(command, cwd=folder, check=True, capture_output=True, text=True).stdout


module = run("go", "list", "-m").strip()


def changes(was, now, *flags):
    with tempfile.NamedTemporaryFile() as api:
        run(apidiff, *flags, "-w", api.name, was, folder=old)
        return run(apidiff, *flags, "-incompatible", api.name, now).splitlines()


def only_moved(change):
    signatures = re.search(r": changed from (.*) to (.*)", change)
    if not signatures:
        return False
    unqualified = [re.sub(r"[\w./-]+\.(?=[A-Z])", "", text) for text in signatures.groups()]
    was, now = [re.sub(r"\w+", lambda word: RENAMED.get(word[0], word[0]), text) for text in unqualified]
    return was == now


found = changes(module, module, "-m")
moves = {}
for change in found:
    move = re.fullmatch(r"- \./([\w/]+)\.(\w+): changed from \2 to (\S+)\.\2", change)
    if move:
        moves.setdefault((f"{module}/{move[1]}", move[3]), []).append(move[2])
for (was, now), names in moves.items():
    about_these = re.compile(rf"- \(?\*?({'|'.join(names)})\b")
    found += [f"{change} (in {now})" for change in changes(was, now) if about_these.match(change)]
for change in found:
    if not only_moved(change.split(" (in ")[0]):
        print(change)
