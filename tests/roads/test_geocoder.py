from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise

import pytest

from mdgvrp_core.model.errors import UserError
from mdgvrp_core.model.settings import Settings
from mdgvrp_core.roads import geocoder
from mdgvrp_core.roads.addresses import AddressMatch, judge
from mdgvrp_core.roads.geocoder import Geocoder, geocoder_for
from mdgvrp_core.roads.servers import ServerError

DOUBTS = {
    "12 Mill Rd, Ashby": "",
    "99 Long Lane, Burton": "The street was found, but not the house.",
    "5 Church Road, Newton": "Several places have this address.",
    "7 Lost Close, Burton": "Only the town or area was found.",
    "Behind the barn & left?": "Nothing was found.",
}


@pytest.fixture(autouse=True)
def short_waits(monkeypatch):
    monkeypatch.setattr(geocoder, "PAUSES_SECONDS", (0, 0))


@pytest.fixture
def public(gazetteer, monkeypatch):
    """The loopback server, standing in for the public service."""
    monkeypatch.setitem(geocoder.PUBLIC_URLS, "nominatim", gazetteer.url)
    return geocoder_for(Settings())


@pytest.mark.parametrize("kind", ["nominatim", "photon"])
def test_sure_doubtful_and_failed_matches_are_told_apart_and_cached(gazetteer, kind):
    service = Geocoder(kind, gazetteer.url)
    found = service.find([*DOUBTS, *DOUBTS, "12  MILL rd, Ashby"], agreed=True)
    assert {address: found[address].doubt for address in DOUBTS} == DOUBTS
    best = found["12 Mill Rd, Ashby"].candidates[0]
    assert (best.lat, best.lon) == (52.52, -1.75)
    assert service.find(found, agreed=False) == found
    assert sorted(request["q"] for request in gazetteer.requests) == sorted([*DOUBTS, "Burton"])


def test_nothing_is_sent_without_consent(gazetteer):
    with pytest.raises(UserError, match="until you agree"):
        Geocoder("nominatim", gazetteer.url).find(DOUBTS, agreed=False)
    assert not gazetteer.requests


def test_a_public_service_gets_a_request_a_second_from_all_users_together(public, gazetteer):
    with ThreadPoolExecutor() as users:
        list(users.map(lambda address: public.find([address], agreed=True), ["Burton", "Ashby"]))
    ((first, second),) = pairwise(gazetteer.requests)
    assert second["at"] - first["at"] >= 1
    assert first["agent"].startswith("mdgvrp/")


def test_a_public_service_gets_no_bulk_work(public, gazetteer):
    with pytest.raises(UserError, match="the limit is 500"):
        public.find([f"{number} Mill Road" for number in range(501)], agreed=True)
    assert not gazetteer.requests


@pytest.mark.parametrize(
    ("fault", "tries", "message"),
    [
        (429, 1, "refuses further requests"),
        (403, 1, "refuses further requests"),
        (503, 3, "cannot be reached"),
        (b"<html>", 1, "does not answer as Nominatim does"),
        (b"[1]", 1, "does not answer as Nominatim does"),
    ],
)
def test_a_failure_ends_the_search_and_keeps_what_was_found(gazetteer, fault, tries, message):
    service = Geocoder("nominatim", gazetteer.url)
    gazetteer.faults = [None] + [fault] * 9
    with pytest.raises(ServerError, match=message):
        service.find(DOUBTS, agreed=True)
    assert len(gazetteer.requests) == 1 + tries
    assert [bool(service.recalled(address)) for address in DOUBTS] == [True] + [False] * 4


def test_when_served_to_others_the_operator_picks_the_geocoder(monkeypatch):
    users = Settings(geocoder="photon", geocoder_url="http://127.0.0.1:1")
    assert geocoder_for(users) == Geocoder("photon", "http://127.0.0.1:1")
    monkeypatch.setenv("MDGVRP_SHARED", "1")
    assert geocoder_for(users).is_public
    monkeypatch.setenv("MDGVRP_GEOCODER_URL", "http://127.0.0.1:2/")
    assert geocoder_for(users) == Geocoder("nominatim", "http://127.0.0.1:2")


@pytest.mark.parametrize(
    ("address", "number", "street", "town", "doubt"),
    [
        ("Hauptstr. 12a, Zuerich", "12 A", "Hauptstraße", "Zürich", ""),
        ("Haupt Strasse 12 a, 8001", "12a", "Hauptstraße", "8001", ""),
        ("4 High St, CV1 2AB", "4", "High Street", "CV1 2AB", ""),
        ("Av. Libertad 7, Leon", "7", "Avenida Libertad", "León", ""),
        ("Hauptstr. 12, Bern", "21", "Hauptstrasse", "Bern", "house number"),
        ("4 Mill Road, Ashby", "4", "Hill Road", "Ashby", "another street"),
        ("4 Mill Lane, Ashby", "4", "Mill Road", "Ashby", "another street"),
        ("4 Mill Road, Ashby", "4", "Mill Road", "Ashford", "town"),
        ("4 Mill Road", "4", "Mill Road", "Ashby", "town"),
        ("4 New Road, Ashby", "4", "New Road", "Newcastle", "town"),
    ],
)
def test_a_near_miss_is_doubted_and_another_spelling_is_not(address, number, street, town, doubt):
    parts = {"house_number": number, "street": street, "localities": (town,)}
    finding = judge(address, [AddressMatch(lat=0, lon=0, label="", extent="building", **parts)])
    assert doubt in finding.doubt and bool(finding.doubt) == bool(doubt)
