from mdgvrp_core.intake.columns.catalogue import REQUIRED_TABLES, TABLES
from mdgvrp_core.intake.read import read_files
from mdgvrp_core.intake.templates import template_csv, template_workbook


def test_the_templates_make_a_day_without_a_remark():
    reading = read_files({f"{kind}.csv": template_csv(kind) for kind in TABLES})
    assert (reading.problems, reading.warnings) == ((), ())
    day = reading.day
    assert day.orders[0].weight_kg == 120 and day.products and day.traffic and day.road_table


def test_the_workbook_holds_the_same_day():
    tables = {f"{kind}.csv": template_csv(kind) for kind in REQUIRED_TABLES}
    assert read_files({"day.xlsx": template_workbook()}).require_day() == read_files(tables).day
