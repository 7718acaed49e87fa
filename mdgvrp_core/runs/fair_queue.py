"""A queue in which owners take turns, so that one with many jobs holds nobody up for long."""

from itertools import zip_longest


class FairQueue:
    def __init__(self) -> None:
        self._waiting: dict[str, list[str]] = {}  # the owners, in the order of their turns

    def add(self, owner: str, job: str, urgent: bool = False) -> None:
        """An `urgent` job goes ahead of its owner's other jobs, and of nobody else's."""
        jobs = self._waiting.setdefault(owner, [])
        jobs.insert(0 if urgent else len(jobs), job)

    def remove(self, owner: str, job: str) -> None:
        self._waiting[owner].remove(job)
        if not self._waiting[owner]:
            del self._waiting[owner]

    def send_to_back(self, owner: str) -> None:
        if owner in self._waiting:
            self._waiting[owner] = self._waiting.pop(owner)

    def order(self, serving: str | None = None) -> list[str]:
        """The jobs as they will run, given that it is now the turn of the owner `serving`."""
        owners = sorted(self._waiting, key=lambda owner: owner == serving)
        rounds = zip_longest(*(self._waiting[owner] for owner in owners))
        return [job for jobs in rounds for job in jobs if job is not None]
