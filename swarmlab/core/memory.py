"""The dicts in which the parts of a run, such as its rule, keep data between iterations."""

from __future__ import annotations

from typing import Any

from attrs import Factory, define


@define
class _Memory:
    owner: object  # While we hold the owner, no other object can get its id.
    contents: dict[Any, Any] = Factory(dict)
    last_opened: int | None = None  # The number of an iteration.


class Memories:
    """Has one dict for each part. Two parts with equal settings still have separate dicts."""

    def __init__(self) -> None:
        self._by_id: dict[int, _Memory] = {}

    def open(self, owner: object, iteration: int) -> dict[Any, Any]:
        memory = self._memory_of(owner)
        memory.last_opened = iteration
        return memory.contents

    def was_opened(self, owner: object, iteration: int) -> bool:
        return self._memory_of(owner).last_opened == iteration

    def _memory_of(self, owner: object) -> _Memory:
        memory = self._by_id.get(id(owner))
        if memory is None:
            memory = _Memory(owner)
            self._by_id[id(owner)] = memory
        return memory

    def __setstate__(self, state: dict[str, Any]) -> None:
        # When a run is copied or pickled, its parts get new ids.
        self._by_id = {id(memory.owner): memory for memory in state["_by_id"].values()}
