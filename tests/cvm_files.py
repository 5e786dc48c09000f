"""Writes invented downloads in the layouts of Brazil's CVM."""

import zipfile
from dataclasses import dataclass, field

FORMS = {"1": "BPA", "2": "BPP", "3": "DRE", "6": "DFC_MI", "7": "DVA"}
HEADER = (
    "CNPJ_CIA;DT_REFER;VERSAO;DENOM_CIA;CD_CVM;MOEDA;ESCALA_MOEDA;ORDEM_EXERC;DT_INI_EXERC;"
    "DT_FIM_EXERC;CD_CONTA;DS_CONTA;VL_CONTA"
)
# A line is an amount, or its name and its amount.
SOUND = {
    "1": 1000,
    "1.01": ("Ativo Circulante", 400),
    "1.01.01": 50,
    "1.01.02": 30,
    "1.01.03": 120,
    "1.01.04": 80,
    "1.02.01.01": ("Aplicações Financeiras Avaliadas a Valor Justo", 15),
    "1.02.01.03": ("Contas a Receber", 44),
    "2": 1000,
    "2.01": 250,
    "2.01.01": 10,
    "2.01.02": 90,
    "2.01.04": 100,
    "2.01.04.02": 60,
    "2.01.05": 20,
    "2.02": 350,
    "2.02.01": 300,
    "2.03": ("Patrimônio Líquido Consolidado", 400),
    "2.03.01": 310,
    "2.03.04": 100,
    "2.03.05": -10,
    "3.01": ("Receita de Venda de Bens e/ou Serviços", 800),
    "3.04.04": 12,
    "3.04.05": -4,
    "3.04.06": 2,
    "3.05": 110,
    "3.06": -30,
    "3.06.01": 10,
    "3.06.02": -40,
    "3.07": 80,
    "3.08": -25,
    "3.10": 5,
    "3.11": 60,
    "6.01": 130,
    "6.01.01.02": ("Depreciação e amortização", 35),
    "6.01.01.03": ("Amortização dos custos de captação", 3),
    "6.01.01.04": ('"Impairment de ativos', 7),
}


@dataclass
class Filing:
    code: str
    changes: dict = field(default_factory=dict)
    basis: str = "con"
    version: int = 1
    received: str = "2021-03-01"
    scale: str = "MIL"
    times: float = 1
    order: str = "ÚLTIMO"
    reference: str = "2020-12-31"
    period: tuple = ("2020-01-01", "2020-12-31")

    def rows(self, form):
        for account, line in (SOUND | self.changes).items():
            label, amount = line if isinstance(line, tuple) else ("Conta", line)
            if FORMS[account[0]] == form and amount is not None:
                written = amount if isinstance(amount, str) else f"{amount * self.times:.10f}"
                yield (
                    f"0;{self.reference};{self.version};AÇÚCAR {self.code};{self.code};REAL;"
                    f"{self.scale};{self.order};{';'.join(self.period)};{account};{label};{written}"
                )


def form_text(filings, form, basis="con"):
    rows = [row for each in filings if each.basis == basis for row in each.rows(form)]
    return "\r\n".join([HEADER, *rows, ""])


def dfp_members(filings, year=2020):
    index = [f"{each.code};{each.reference};{each.version};{each.received}" for each in filings]
    return {
        f"dfp_cia_aberta_{year}.csv": "\n".join(["CD_CVM;DT_REFER;VERSAO;DT_RECEB", *index]),
        **{
            f"dfp_cia_aberta_{form}_{basis}_{year}.csv": form_text(filings, form, basis)
            for form in FORMS.values()
            for basis in ("con", "ind")
        },
    }


def write_zip(path, members, encoding="latin-1"):
    path.parent.mkdir(parents=True, exist_ok=True)
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in members.items():
            archive.writestr(name, text.encode(encoding))
    return path
