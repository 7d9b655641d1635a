"""This module puts the five products behind one entry point."""

from decimal import Context, localcontext

from .aluminum import Aluminum
from .audjpy import AudJpy
from .copper import Copper
from .crude import Crude
from .gsci import Gsci
from .product import Product
from .values import Json, encode

PRODUCTS = (Aluminum, Gsci, Crude, Copper, AudJpy)
OPTIONS = ("custom_holidays", "futures_dates", "holiday_changes", "resolution", "account_types", "split_shorts")
METHODS = frozenset(method for product in PRODUCTS for method in product.methods)
EXACT = Context(prec=250)


class RefusedError(Exception):
    """The request is for a method that the system does not offer."""


class System:
    """This is the right system, unless a replacement is given for one product."""

    def __init__(self, replacement: type[Product] | None = None) -> None:
        self.products = {kind.product: kind() for kind in PRODUCTS}
        if replacement:
            self.products[replacement.product] = replacement()

    def answer(self, method: str, params: Json) -> Json:
        if method == "describe":
            return self.describe()
        if method not in METHODS:
            raise RefusedError(f"unknown method {method}")
        product = self.products[params["product"]]
        if method not in product.methods:
            raise RefusedError(f"{product.product} does not offer {method}")
        with localcontext(EXACT):
            return encode(getattr(product, method)(params))

    def describe(self) -> Json:
        return {
            "protocol": 1,
            "name": "exchange",
            "version": "1",
            "products": {name: list(product.methods) for name, product in self.products.items()},
            "options": list(OPTIONS),
            "months": ["2019-01", "2036-12"],
        }
