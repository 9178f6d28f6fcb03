"""A snapshot of all that is known about a shop, whether it came from a shop file or from loose files."""

from dataclasses import dataclass, field

import pandas as pd

from forecasting import tables


@dataclass(frozen=True)
class Settings:
    shop_name: str = ""
    country: str = ""  # two-letter code, for public holidays
    model: str = "auto"
    simulated: bool = False
    region: str = ""  # of the country, such as SCT or BY
    promotions: str = "auto"  # how they are found: "auto" or "spotter"
    address: str = ""  # for deliveries
    phone: str = ""


@dataclass(frozen=True)
class Records:
    """The tables of `forecasting.tables`, with overlapping imports settled so that nothing counts twice."""

    settings: Settings = field(default_factory=Settings)
    sales: pd.DataFrame = field(default_factory=lambda: tables.empty(tables.SALES))
    covered: pd.DataFrame = field(default_factory=lambda: tables.empty(tables.COVERED))
    store_days: pd.DataFrame = field(default_factory=lambda: tables.empty(tables.STORE_DAYS))
    products: pd.DataFrame = field(default_factory=lambda: tables.empty(tables.PRODUCTS))
    group_terms: pd.DataFrame = field(default_factory=lambda: tables.empty(tables.GROUP_TERMS))
    # The latest count of each item, be it from a stock list, a sales file or typed in.
    stock: pd.DataFrame = field(default_factory=lambda: tables.empty(tables.COUNTS))
    # All the others that were listed or typed. Daily closing stock is with the sales.
    earlier_counts: pd.DataFrame = field(default_factory=lambda: tables.empty(tables.COUNTS))
    waste: pd.DataFrame = field(default_factory=lambda: tables.empty(tables.WASTE))
    deliveries: pd.DataFrame = field(default_factory=lambda: tables.empty(tables.DELIVERIES))
    # Orders that were printed or sent, but never marked as placed. Their `status` is "unconfirmed".
    unconfirmed: pd.DataFrame = field(default_factory=lambda: tables.empty(tables.DELIVERIES))
    plan: pd.DataFrame = field(default_factory=lambda: tables.empty(tables.PLAN))
    events: pd.DataFrame = field(default_factory=lambda: tables.empty(tables.EVENTS))
    overrides: pd.DataFrame = field(default_factory=lambda: tables.empty(tables.OVERRIDES))
    uplifts: pd.DataFrame = field(default_factory=lambda: tables.empty(tables.UPLIFTS))
    dismissals: pd.DataFrame = field(default_factory=lambda: tables.empty(tables.DISMISSALS))
    edits: pd.DataFrame = field(default_factory=lambda: tables.empty(tables.EDITS))
    suppliers: pd.DataFrame = field(default_factory=lambda: tables.empty(tables.SUPPLIERS))
    offers: pd.DataFrame = field(default_factory=lambda: tables.empty(tables.OFFERS))
    recipes: pd.DataFrame = field(default_factory=lambda: tables.empty(tables.RECIPES))
    # Sales, counts, waste and deliveries have followed these. `unlinked` is the records before they did.
    links: pd.DataFrame = field(default_factory=lambda: tables.empty(tables.LINKS))
    unlinked: "Records | None" = None
    notes: tuple[str, ...] = ()  # what did not match, and spans never imported

    @property
    def as_entered(self) -> "Records":
        """As imported and typed, with each figure under the item that it was given for."""
        return self.unlinked or self

    @property
    def supplier_names(self) -> list[str]:
        with_terms = self.group_terms["name"][self.group_terms["scope"] == "supplier"]
        naming = (self.products, self.offers, self.suppliers)
        names = {*with_terms, *(name for table in naming for name in table["supplier"].unique())}
        return sorted(names - {""}, key=str.casefold)

    def supplier(self, name: str) -> dict[str, str]:
        """Its row of `suppliers`, with "" for all that is unknown."""
        rows = self.suppliers[self.suppliers["supplier"] == name].to_dict("records")
        return rows[0] if rows else dict.fromkeys(tables.SUPPLIERS, "") | {"supplier": name}
