"""Finds the workbooks of Colombia's Superintendencia de Sociedades."""

from firmstress.intake.finding import UNRECOGNISED, Found, Search, readable, visible
from firmstress.intake.headers import Headers
from firmstress.intake.opening import Origin, all_tables
from firmstress.intake.publishers import SUPERSOCIEDADES
from firmstress.warehouse.errors import UserError


def find(search: Search) -> Found:
    """Find the Supersociedades downloads by their columns, whatever their names and folders."""
    session, folder, settings, _, taken = search
    forms = {name: Headers(layout) for name, layout in SUPERSOCIEDADES.items()}
    found = []
    for path in readable(visible(folder, folder.rglob("*.[xX][lL][sS]*"))):
        if path in taken:
            continue
        tables = all_tables(
            session,
            Origin(UNRECOGNISED, str(path), path.name),
            lambda row: max(form.recognise(row) for form in forms.values()),
            settings,
        )
        names = [name for name, form in forms.items() if any(form.fits(t.header) for t in tables)]
        found += [(name, path) for name in names or [UNRECOGNISED]]
    if not any(name == "colombian_balance_sheets" for name, _ in found):
        raise UserError(
            f"{folder} has no workbook with the columns NIT, Fecha de Corte, Periodo, Total de "
            "activos and Total pasivos. Add the balance sheets (form 210030) as downloaded."
        )
    return found
