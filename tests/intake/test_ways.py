"""However a sample day is saved, it is the same day."""

from functools import cache

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mdgvrp_core.intake.read import read_day, read_files
from mdgvrp_core.intake.samples import SAMPLES, read_sample, sample_folder
from mdgvrp_core.intake.write import day_files
from tests import days
from tests.intake.ways import WAYS, saved

clean = cache(read_sample)


@pytest.mark.parametrize("sample", SAMPLES)
@pytest.mark.parametrize("way", WAYS)
def test_each_way_alone(sample, way):
    for choice in WAYS[way][1:]:
        reading = read_files(saved(sample_folder(sample), **{way: choice}))
        assert reading.require_day() == clean(sample), choice
        assert not reading.warnings, choice


@settings(max_examples=30)
@given(
    st.sampled_from(list(SAMPLES)),
    st.fixed_dictionaries({way: st.sampled_from(choices) for way, choices in WAYS.items()}),
)
def test_the_ways_mixed(sample, chosen):
    assert read_files(saved(sample_folder(sample), **chosen)).require_day() == clean(sample)


@pytest.mark.parametrize("container", ["zip", "workbook"])
def test_a_day_in_one_file_is_read_from_its_path(tmp_path, container):
    for name, data in saved(sample_folder("lisbon"), container=container).items():
        (tmp_path / name).write_bytes(data)
    path = next(path for path in tmp_path.iterdir() if path.suffix != ".toml")
    assert read_day(path).orders == clean("lisbon").orders


@pytest.mark.parametrize("sample", SAMPLES)
def test_a_sample_is_clean_and_reads_back(sample):
    reading = read_files(day_files(clean(sample)))
    assert (reading.day, reading.remarks) == (clean(sample), [])


@pytest.mark.parametrize("compact", [False, True])
def test_a_day_with_every_rule_reads_back(compact):
    day = days.with_one_way_roads(days.with_cruise_options(days.with_traffic(days.rules_day())))
    once = read_files(day_files(day, compact)).require_day()
    assert (once.depots, once.vehicles, once.traffic) == (day.depots, day.vehicles, day.traffic)
    assert (once.settings, once.road_table.orders) == (day.settings, day.road_table.orders)
    assert read_files(day_files(once, compact)).day == once
