"""The ledger and the outcomes, kept in the cache: the next run goes on as if this process had stayed alive."""

from msgspec import Struct

from isbdm_lint.engine.checking import Checker, Outcome
from isbdm_lint.files.cache import Cache
from isbdm_lint.site.ledger import Ledger, Memo, Saved


class _Kept(Struct):
    ledger: Saved
    outcomes: dict[str, tuple[Outcome, bytes]]


def recall(cache: Cache, key: bytes) -> tuple[Ledger, dict[str, Memo[Outcome]]] | None:
    saved = cache.get(key, _Kept)
    if not saved:
        return None
    outcomes = {name: Memo(outcome, int.from_bytes(read), 0) for name, (outcome, read) in saved.outcomes.items()}
    return Ledger(saved.ledger), outcomes


def keep(cache: Cache, key: bytes, checker: Checker) -> None:
    ledger = checker.site.ledger
    outcomes = {
        name: (memo.value, memo.read.to_bytes((memo.read.bit_length() + 7) // 8))
        for name, memo in checker.outcomes.items()
        if ledger.holds(memo) and not memo.value.defects
    }
    cache.store(key, _Kept(ledger.saved, outcomes))
