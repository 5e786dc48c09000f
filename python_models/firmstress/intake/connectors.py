"""The sources that read a publisher's downloads, each with the function that finds them."""

from collections.abc import Callable

from firmstress.intake import cvm, sec, supersociedades, us_listed
from firmstress.intake.finding import Found, Search

CONNECTORS: dict[str, Callable[[Search], Found]] = {
    "us_listed": us_listed.find,
    "supersociedades": supersociedades.find,
    "cvm": cvm.find,
    "sec": sec.find,
}
