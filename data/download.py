#!/usr/bin/env python3
"""Downloads public benchmark sets from the addresses in the catalogue.

Each file is checked against its SHA-256 before it is kept; files already here are skipped.
"""

import argparse
import csv
import functools
import hashlib
import http.client
import os
import shutil
import subprocess
import sys
import urllib.request
from collections import Counter
from pathlib import Path

HERE = Path(__file__).resolve().parent
TIMEOUT_SECONDS = 60
COLUMNS = {"set", "file", "sha256", "source"}

Row = dict[str, str]


class DownloadError(Exception):
    """A file could not be fetched, or was not the catalogue's."""


def read_catalogue(path: Path) -> list[Row]:
    with path.open(encoding="utf-8-sig", newline="") as lines:
        reader = csv.DictReader(lines, restval="")
        if missing := COLUMNS - set(reader.fieldnames or []):
            raise DownloadError(f"{path} lacks the columns {', '.join(sorted(missing))}")
        return list(reader)


def is_intact(content: bytes, row: Row) -> bool:
    return hashlib.sha256(content).hexdigest() == row["sha256"]


@functools.lru_cache(maxsize=1)
def download(address: str) -> bytes:
    with urllib.request.urlopen(address, timeout=TIMEOUT_SECONDS) as response:
        return bytes(response.read())


def content_of(source: str) -> bytes:
    """Each # after the address is followed by the name of a file in the archive before it."""
    address, *members = source.split("#")
    if members and not shutil.which("bsdtar"):
        raise DownloadError("it is in an archive, which needs bsdtar (Debian: libarchive-tools)")
    content = download(address)
    for member in members:
        unpack = ["bsdtar", "-xOf", "-", f"*{member}"]
        unpacked = subprocess.run(unpack, input=content, capture_output=True, check=False)
        if unpacked.returncode:
            raise DownloadError(f"{member} could not be taken out of {address}")
        content = unpacked.stdout
    return content


def fetch(row: Row, folder: Path) -> bool:
    """Puts the row's file in place. False if it was there already."""
    listed = Path(row["set"], row["file"])
    if listed.is_absolute() or ".." in listed.parts:
        raise DownloadError(f"it would be written outside {folder}")
    target = folder / listed
    if target.exists():
        if is_intact(target.read_bytes(), row):
            return False
        raise DownloadError(f"{target} differs from the catalogue's; remove it to fetch it again")
    content = content_of(row["source"])
    if not is_intact(content, row):
        raise DownloadError(f"{row['source']} does not have the catalogue's SHA-256")
    target.parent.mkdir(parents=True, exist_ok=True)
    partial = target.with_name(f".{target.name}.{os.getpid()}")
    try:
        partial.write_bytes(content)
        partial.replace(target)
    finally:
        partial.unlink(missing_ok=True)
    return True


def fetch_all(rows: list[Row], folder: Path) -> bool:
    outcomes: Counter[str] = Counter()
    for row in rows:
        try:
            outcomes["fetched" if fetch(row, folder) else "present"] += 1
        except (DownloadError, OSError, ValueError, http.client.HTTPException) as error:
            print(f"{row['set']}/{row['file']}: {error}", file=sys.stderr)
            outcomes["failed"] += 1
    print(
        f"{outcomes['fetched']} fetched, {outcomes['present']} already present, "
        f"{outcomes['failed']} failed, in {folder}"
    )
    return not outcomes["failed"]


def list_sets(catalogue: list[Row]) -> None:
    for name, files in Counter(row["set"] for row in catalogue).items():
        authors = dict.fromkeys(row.get("authors", "") for row in catalogue if row["set"] == name)
        print(f"{name:<12} {files:>3} files  {'; '.join(authors)}")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sets", nargs="*", metavar="SET", help="or 'all'; with none, list them")
    parser.add_argument("--into", type=Path, default=HERE / "instances", metavar="DIR")
    parser.add_argument("--catalogue", type=Path, default=HERE / "catalogue.csv", metavar="FILE")
    arguments = parser.parse_args()
    try:
        catalogue = read_catalogue(arguments.catalogue)
    except (DownloadError, OSError, ValueError) as error:
        parser.error(str(error))
    if not arguments.sets:
        list_sets(catalogue)
        return 0
    known = {row["set"] for row in catalogue}
    if unknown := set(arguments.sets) - known - {"all"}:
        parser.error(f"no set is named {min(unknown)}; there are {', '.join(sorted(known))}")
    rows = [row for row in catalogue if {row["set"], "all"} & set(arguments.sets)]
    return 0 if fetch_all(rows, arguments.into) else 1


if __name__ == "__main__":
    sys.exit(main())
