"""The layouts of files that come from a publisher, and are read as downloaded."""

from firmstress.intake.layouts import FILES, INSTRUCTIONS, Kind, Layout

_US_FILING_COLUMNS = {
    "company_name": Kind.NAME,
    "status_label": Kind.NAME,
    "year": Kind.WHOLE,
    **{f"x{number}": Kind.AMOUNT for number in range(1, 19)},
}

US_LISTED = {
    "us_filings": Layout(_US_FILING_COLUMNS, required=tuple((c,) for c in _US_FILING_COLUMNS)),
}

_FORM_KEYS = {
    "nit": (Kind.NAME, "NIT"),
    "entry_point": (Kind.NAME, "Punto de entrada"),
    "cut_off": (Kind.DATE, "Fecha de corte"),
    "period": (Kind.NAME, "Periodo"),
    "name": (Kind.NAME, "Razón social de la sociedad"),
    "ciiu": (Kind.TEXT, "Clasificación Industrial Internacional Uniforme Versión 4 A.C"),
    "legal_form": (Kind.TEXT, "Tipo societario"),
    "region": (Kind.TEXT, "Departamento de la dirección del domicilio"),
}


def _form(amounts: dict[str, tuple[str, ...]], required: tuple[str, ...]) -> Layout:
    return Layout(
        {name: kind for name, (kind, _) in _FORM_KEYS.items()}
        | dict.fromkeys(amounts, Kind.AMOUNT),
        required=tuple((name,) for name in ("nit", "cut_off", "period", *required)),
        quarantines=True,
        # A filer leaves a line blank when it has nothing to report.
        blank_amount_is_zero=True,
        headers={name: (header,) for name, (_, header) in _FORM_KEYS.items()} | amounts,
    )


SUPERSOCIEDADES = {
    "colombian_balance_sheets": _form(
        {
            "total_assets": ("Total de activos",),
            "total_liabilities": ("Total pasivos", "Total de pasivos"),
            "equity": ("Patrimonio total", "Total de patrimonio"),
            "paid_in_capital": ("Capital emitido",),
            "retained_earnings": ("Ganancias acumuladas",),
            "current_assets": ("Activos corrientes totales",),
            "cash": ("Efectivo y equivalentes al efectivo",),
            "short_term_investments": ("Otros activos financieros corrientes",),
            "receivables": (
                "Cuentas comerciales por cobrar y otras cuentas por cobrar corrientes",
            ),
            "inventory": ("Inventarios corrientes",),
            "long_term_investments": ("Otros activos financieros no corrientes",),
            "current_liabilities": ("Pasivos corrientes totales",),
            "employee_provisions": ("Provisiones corrientes por beneficios a los empleados",),
            "other_provisions": ("Otras provisiones corrientes",),
            "payables": (
                "Cuentas por pagar comerciales y otras cuentas por pagar",
                "Cuentas por pagar comerciales y otras cuentas por pagar corrientes",
            ),
            "taxes_payable": ("Pasivos por impuestos corrientes, corriente",),
            "other_current_liabilities": ("Otros pasivos no financieros corrientes",),
            "current_financial_liabilities": ("Otros pasivos financieros corrientes",),
            "current_loans": ("Préstamos corrientes",),
            "current_part_of_loans": ("Parte corriente de préstamos no corrientes",),
            "non_current_liabilities": ("Total de pasivos no corrientes",),
            "non_current_provisions": ("Total provisiones no corrientes",),
            "non_current_payables": (
                "Cuentas comerciales por pagar y otras cuentas por pagar no corrientes",
            ),
            "deferred_taxes": ("Pasivo por impuestos diferidos",),
            "other_non_current_liabilities": ("Otros pasivos no financieros no corrientes",),
            "non_current_financial_liabilities": ("Otros pasivos financieros no corrientes",),
            "non_current_loans": ("Parte no corriente de préstamos no corrientes",),
        },
        required=("total_assets", "total_liabilities"),
    ),
    "colombian_income_statements": _form(
        {
            "sales": ("Ingresos de actividades ordinarias",),
            "other_operating_income": ("Otros ingresos",),
            "other_operating_gains": ("Otras ganancias (pérdidas)",),
            "operating_profit": ("Ganancia (pérdida) por actividades de operación",),
            "financial_income": ("Ingresos financieros",),
            "financial_costs": ("Costos financieros",),
            "pretax_profit": ("Ganancia (pérdida), antes de impuestos",),
            "taxes": ("Ingreso (gasto) por impuestos",),
            "discontinued_profit": ("Ganancia (pérdida) procedente de operaciones discontinuadas",),
            "net_profit": ("Ganancia (pérdida)",),
        },
        required=("sales", "net_profit"),
    ),
    "colombian_insolvencies": Layout(
        {"nit": Kind.NAME, "proceeding": Kind.TEXT, "year": Kind.WHOLE},
        required=(("nit",), ("proceeding",), ("year",)),
        headers={
            "nit": ("NIT",),
            "proceeding": ("Proceso",),
            "year": ("Año de apertura/celebración", "Año de apertura"),
        },
    ),
}

LAYOUTS = FILES | INSTRUCTIONS | US_LISTED | SUPERSOCIEDADES
