"""A dict for each of some objects, which stays theirs when a run is copied or pickled."""

from __future__ import annotations

from typing import Any

from attrs import Factory, define


@define
class _Memory:
    owner: object  # holding it keeps its id unique
    contents: dict[Any, Any] = Factory(dict)
    opened: int | None = None  # the iteration in which it was last asked for


class Memories:
    """Owners go by identity, since two parts with equal settings still learn apart."""

    def __init__(self) -> None:
        self._by_id: dict[int, _Memory] = {}

    def open(self, owner: object, iteration: int) -> dict[Any, Any]:
        memory = self._of(owner)
        memory.opened = iteration
        return memory.contents

    def was_opened(self, owner: object, iteration: int) -> bool:
        return self._of(owner).opened == iteration

    def _of(self, owner: object) -> _Memory:
        return self._by_id.get(id(owner)) or self._by_id.setdefault(id(owner), _Memory(owner))

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._by_id = {id(memory.owner): memory for memory in state["_by_id"].values()}
