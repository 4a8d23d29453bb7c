"""Finding a sheet's row from what another sheet calls it."""

from collections import defaultdict

from solver import InputError
from timetabling.exchange.spreadsheets.kinds import Entry, loose, quoted

CODE, NAME, LOOSE_CODE, LOOSE_NAME, ALIAS = range(5)  # in the order in which they are tried


class Index:
    def __init__(self) -> None:
        self.by_id: dict[int, Entry] = {}
        self.in_scope: defaultdict[int | None, list[Entry]] = defaultdict(list)
        self._ids: defaultdict[tuple[int | None, int, str], set[int]] = defaultdict(set)

    def add(self, entry: Entry, scope: int | None = None) -> None:
        self.by_id[entry["id"]] = entry
        self.in_scope[scope].append(entry)
        code, name = entry["code"], entry["name"]
        for tier, text in enumerate((code, name, loose(code), loose(name))):
            self._ids[scope, tier, text].add(entry["id"])

    def add_alias(self, text: str, pk: int, scope: int | None = None) -> None:
        self._ids[scope, ALIAS, loose(text)].add(pk)

    def matches(self, text: str, scope: int | None = None) -> set[int]:
        for tier in range(ALIAS + 1):
            if found := self._ids.get((scope, tier, text if tier <= NAME else loose(text))):
                return found
        return set()

    def find(self, text: str, scope: int | None = None) -> int | None:
        found = self.matches(text, scope)
        if len(found) > 1:
            codes = " or ".join(sorted(self.by_id[pk]["code"] for pk in found)[:5])
            raise InputError(f"{quoted(text)} fits several rows", f"Write {codes}.")
        return next(iter(found), None)

    def spellings(self, scope: int | None = None) -> list[str]:
        return [text for e in self.in_scope[scope] for text in (e["name"], e["code"]) if text]
