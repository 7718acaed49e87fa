from mdgvrp_core.runs.fair_queue import FairQueue


def queue(*jobs):
    turns = FairQueue()
    for job in jobs:
        turns.add(job[0], job)
    return turns


def test_owners_take_turns():
    assert queue("a1", "a2", "a3", "b1", "c1", "b2").order() == ["a1", "b1", "c1", "a2", "b2", "a3"]


def test_the_owner_being_served_goes_last():
    turns = queue("a2", "a3", "b1")
    assert turns.order(serving="a") == ["b1", "a2", "a3"]
    turns.send_to_back("a")
    assert turns.order() == ["b1", "a2", "a3"]


def test_an_urgent_job_passes_only_its_owners():
    turns = queue("b1", "a1")
    turns.add("a", "a2", urgent=True)
    assert turns.order() == ["b1", "a2", "a1"]


def test_an_owner_who_comes_back_joins_the_end():
    turns = queue("a1", "b1")
    turns.remove("a", "a1")
    turns.add("a", "a2")
    assert turns.order() == ["b1", "a2"]
