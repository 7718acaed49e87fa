"""A day's clean files, saved again as people and their programs save them."""

import csv
import io
import re
import zipfile
from dataclasses import dataclass
from decimal import Decimal

import xlsxwriter
import xlwt
from odf import opendocument, table, text

WAYS = {
    "container": ("csv", "zip", "xlsx", "xls", "ods", "workbook"),
    "encoding": ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252", "mac_roman"),
    "delimiter": (",", ";", "\t", "|"),
    "newline": ("\n", "\r\n", "\r"),
    "sep_line": (False, True),
    "quote_all": (False, True),
    "title": (False, True),
    "gaps": (False, True),
    "totals": (False, True),
    "backwards": (False, True),
    "file_case": (str.lower, str.upper, str.title),
    "header_case": (str, str.upper, str.title),
    "language": (None, 0, 1, 2, 3, 4),
    "units": ("", "header", "cell"),
    "decimal_comma": (False, True),
    "clock": ("08:00", "8:00", "08.00", "0800", "8 AM", "dated", "fraction"),
    "one_window": (False, True),
    "place": ("decimal", "one cell", "degrees"),
    "nothing": ("", "n/a", "-", "NULL"),
}
HEADERS = {
    "id": ("Ref", "Nr.", "Código", "Référence", "Número"),
    "name": ("Company", "Firma", "Nombre", "Nom", "Nome"),
    "address": ("Full address", "Anschrift", "Dirección", "Adresse", "Endereço"),
    "lat": ("Latitude", "Breitengrad", "Latitud", "Latitude", "Latitude"),
    "lon": ("Lng", "Längengrad", "Longitud", "Longitude", "Longitude"),
    "weight_kg": ("Weight", "Gewicht", "Peso", "Poids", "Peso"),
    "volume_m3": ("Cube", "Volumen", "Volumen", "Volume", "Cubagem"),
    "service_min": ("Stop time", "Standzeit", "Tiempo de servicio", "Durée", "Tempo de serviço"),
    "earliest": ("From", "Von", "Desde", "Début", "Início"),
    "latest": ("To", "Bis", "Hasta", "Fin", "Fim"),
    "earliest_2": ("From 2", "Von 2", "Desde 2", "Début 2", "Início 2"),
    "latest_2": ("To 2", "Bis 2", "Hasta 2", "Fin 2", "Fim 2"),
    "ready": ("Goods ready", "Ware bereit", "Mercancía lista", "Marchandise prête", "Ready"),
    "load_pallets": ("No. of pallets", "Paletten", "Palets", "Palettes", "Paletes"),
    "capacity_pallets": ("Pallet spaces", "Stellplätze", "Max palets", "Palettes max", "Paletes"),
    "max_trips": ("Trips per day", "Max. Touren", "Viajes por día", "Rotations max", "Max viagens"),
    "lunch_min": ("Lunch break", "Mittagspause", "Almuerzo", "Pause déjeuner", "Almoço"),
    "open": ("Opens", "Geöffnet ab", "Apertura", "Ouverture", "Abertura"),
    "close": ("Closes", "Geöffnet bis", "Cierre", "Fermeture", "Fecho"),
    "count": ("Qty", "Anzahl", "Cantidad", "Quantité", "Quantidade"),
    "capacity_kg": ("Payload", "Nutzlast", "Capacidad", "Charge utile", "Capacidade"),
    "fuel": ("Fuel type", "Kraftstoff", "Combustible", "Carburant", "Combustível"),
    "max_km": ("Range", "Reichweite", "Autonomía", "Autonomie", "Alcance"),
}
OTHER_UNITS = {
    "weight_kg": ("weight", "g", 1000),
    "capacity_kg": ("capacity", "t", Decimal("0.001")),
    "volume_m3": ("volume", "litres", 1000),
    "service_min": ("service time", "sec", 60),
}
TEXTS = ("id", "name", "address", "notes", "depot", "skills", "class", "fuel", "deliver_to")
TEXTS += ("reload_at", "start_at", "end_at", "break_rules", "loads")
NUMBER, TIME = re.compile(r"-?\d+(\.\d+)?"), re.compile(r"\d\d:\d\d")


@dataclass(frozen=True)
class Saving:
    """One choice from each of `WAYS`; the first is the clean one."""

    chosen: dict

    def __getattr__(self, way):
        if way not in WAYS:
            raise AttributeError(way)
        return self.chosen.get(way, WAYS[way][0])


def saved(folder, **chosen):
    """The files of the day in `folder`, by name."""
    how = Saving(chosen)
    grids = {
        how.file_case(path.stem): _grid(
            list(csv.DictReader(io.StringIO(path.read_text("utf-8")))), how
        )
        for path in sorted(folder.glob("*.csv"))
    }
    files = {how.file_case(path.name): path.read_bytes() for path in folder.glob("*.toml")}
    if how.container == "workbook":
        return files | {"Monday.xlsx": xlsx(grids)}
    if writer := {"xlsx": xlsx, "xls": xls, "ods": ods}.get(how.container):
        return files | {
            f"{name}.{how.container}": writer({"Sheet1": grid}) for name, grid in grids.items()
        }
    files |= {name + how.file_case(".csv"): _text_file(grid, how) for name, grid in grids.items()}
    if how.container == "zip":
        return {"day.zip": zipped({f"Monday/{name}": data for name, data in files.items()})}
    return files


def zipped(files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return buffer.getvalue()


def xlsx(grids):
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        _fill(book.add_worksheet, grids)
    return buffer.getvalue()


def xls(grids):
    buffer, book = io.BytesIO(), xlwt.Workbook()
    _fill(book.add_sheet, grids)
    book.save(buffer)
    return buffer.getvalue()


def ods(grids):
    buffer, book = io.BytesIO(), opendocument.OpenDocumentSpreadsheet()
    for name, grid in grids.items():
        book.spreadsheet.addElement(sheet := table.Table(name=name))
        for cells in grid:
            sheet.addElement(row := table.TableRow())
            for value in map(_typed, cells or [""]):
                if isinstance(value, float):
                    row.addElement(table.TableCell(valuetype="float", value=value))
                else:
                    row.addElement(cell := table.TableCell(valuetype="string"))
                    cell.addElement(text.P(text=value))
    book.write(buffer)
    return buffer.getvalue()


def _fill(add_sheet, grids):
    for name, grid in grids.items():
        sheet = add_sheet(name)
        for row, cells in enumerate(grid):
            for column, cell in enumerate(cells):
                sheet.write(row, column, _typed(cell))


def _typed(cell):
    return float(cell) if NUMBER.fullmatch(cell) and not re.match(r"0\d", cell) else cell


def _text_file(grid, how):
    buffer = io.StringIO()
    buffer.write(f"sep={how.delimiter}{how.newline}" * how.sep_line)
    quoting = csv.QUOTE_ALL if how.quote_all else csv.QUOTE_MINIMAL
    csv.writer(
        buffer, delimiter=how.delimiter, lineterminator=how.newline, quoting=quoting
    ).writerows(grid)
    return buffer.getvalue().encode(how.encoding)


def _grid(rows, how):
    rows = [
        _joined({name: _cell(name, cell, how) for name, cell in row.items()}, how) for row in rows
    ]
    names = list(rows[0])[:: -1 if how.backwards else 1]
    grid = [
        [_header(name, how) for name in names],
        *([row[name] for name in names] for row in rows),
    ]
    if how.totals:
        grid.append(
            ["Total", *("999" if name in ("weight_kg", "count") else "" for name in names[1:])]
        )
    if how.gaps:
        grid = [["", row[0], "", *row[1:], ""] for row in grid]
        grid = [*grid[:2], [], [""] * len(grid[0]), *grid[2:], []]
    return [["Deliveries, week 12"], [], *grid] if how.title else grid


def _header(name, how):
    header, unit = name, ""
    if how.units == "header" and name in OTHER_UNITS:
        header, unit, _ = OTHER_UNITS[name]
    if how.language is not None and name in HEADERS:
        header = HEADERS[name][how.language]
    header = f"{header} ({unit})" if unit else header
    return header if how.header_case is str else how.header_case(header.replace("_", " "))


def _cell(name, cell, how):
    if name in TEXTS or not cell:
        return cell if name in TEXTS else how.nothing
    if TIME.fullmatch(cell):
        return _clock(*map(int, cell.split(":")), how.clock)
    if name in ("lat", "lon") and how.place == "degrees":
        whole, minutes = divmod(abs(Decimal(cell)) * 60, 60)
        cell = f"{whole}° {minutes:f}' {('NS' if name == 'lat' else 'EW')[cell[0] == '-']}"
    if how.units and name in OTHER_UNITS:
        _, unit, scale = OTHER_UNITS[name]
        cell = f"{(Decimal(cell) * scale).normalize():f}" + f" {unit}" * (how.units == "cell")
    if how.units == "cell" and name == "fixed_cost":
        cell = f"£{cell}"
    return cell.replace(".", ",") if how.decimal_comma else cell


def _clock(hours, minutes, style):
    return {
        "08:00": f"{hours:02}:{minutes:02}",
        "8:00": f"{hours}:{minutes:02}",
        "08.00": f"{hours:02}.{minutes:02}",
        "0800": f"{hours:02}{minutes:02}",
        "8 AM": f"{hours % 12 or 12}{f':{minutes}' if minutes else ''} {'AP'[hours > 11]}M",
        "dated": f"2025-03-17 {hours:02}:{minutes:02}:00",
        "fraction": repr((60 * hours + minutes) / 1440),
    }[style]


def _joined(row, how):
    if how.place == "one cell" and "lat" in row:
        row["coordinates"] = f"{row.pop('lat')}, {row.pop('lon')}"
    if how.one_window and "earliest" in row:
        ends = [row.pop("earliest"), row.pop("latest")]
        row["time window"] = how.nothing if ends[0] == how.nothing else " - ".join(ends)
    return row
