"""Small shops whose demand is set, not forecast, so that the right order can be worked out by hand."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from forecasting import tables
from forecasting.demand import build_history, build_outlook
from forecasting.models.forecast import Forecast
from forecasting.ordering import lines_to_place, plan_orders, revise_plan
from forecasting.shop.records import Records

MONDAY = pd.Timestamp("2025-03-03")  # the day after the sales end


def day(number):
    return MONDAY + pd.Timedelta(days=number)


def table(columns, rows):
    return tables.conform(pd.DataFrame(rows), columns)


def steady_records(rates, end=0, days=63):
    """Each sku sells its rate, or its seven weekday rates, on each of the days before day `end`."""
    dates = pd.date_range(end=day(end - 1), periods=days)
    sales = pd.concat(
        pd.DataFrame({"date": dates, "sku": sku, "units": np.resize(rate, 7)[dates.day_of_week]})
        for sku, rate in rates.items()
    )
    return Records(
        sales=tables.conform(sales, tables.SALES),
        covered=table(tables.COVERED, [{"first": dates[0], "last": dates[-1]}]),
        products=table(tables.PRODUCTS, [{"sku": sku, "name": f"Item {sku}"} for sku in rates]),
    )


@dataclass(frozen=True)
class Shop:
    records: Records
    history: object
    outlook: object
    forecast: Forecast

    @classmethod
    def selling(cls, rates, end=0, dispersion=1.0, weighed=False):
        """Demand each day has these means, and `dispersion` times that as its variance."""
        rates = rates if isinstance(rates, dict) else {"A": rates}
        records = steady_records(rates, end)
        history = build_history(records)
        outlook = build_outlook(history, records.plan, 28)
        mean = np.array(
            [np.resize(rates[sku], 7)[outlook.dates.day_of_week] for sku in history.items.sku], float
        )
        forecast = Forecast(
            outlook.dates, 1, mean, mean * dispersion, 0 * mean, np.full(len(mean), weighed), "set"
        )
        return cls(records, history, outlook, forecast)

    def with_records(self, **changes):
        return replace(self, records=replace(self.records, **changes))

    def with_terms(self, sku=None, **terms):
        products = self.records.products.copy()
        for name, value in terms.items():
            products.loc[(products.sku == sku) | (sku is None), name] = value
        return self.with_records(products=products)

    def with_group(self, scope, name, **terms):
        return self._adding("group_terms", tables.GROUP_TERMS, [{"scope": scope, "name": name, **terms}])

    def with_stock(self, stock, on=None, sku="A", closing=0):
        rest = self.records.stock[self.records.stock.sku != sku]
        row = {"sku": sku, "closing": closing, "stock": stock, "date": pd.NaT if on is None else day(on)}
        return self.with_records(stock=rest)._adding("stock", tables.COUNTS, [row])

    def recounted(self, stock, on, sku="A"):
        return self.with_records(earlier_counts=self.records.stock).with_stock(stock, on, sku)

    def unsold_for(self, days, sku="A"):
        sales = self.records.sales
        shop = self.with_records(sales=sales[(sales.sku != sku) | (sales.date < day(-days))])
        return replace(shop, history=build_history(shop.records))

    def with_delivery(self, units, due, placed=None, status="open", sku="A"):
        row = {"sku": sku, "units": units, "due": day(due), "status": status}
        row["placed"] = pd.NaT if placed is None else day(placed)
        return self._adding("deliveries", tables.DELIVERIES, [row])

    def with_edit(self, units, sku="A", on=0):
        return self._adding("edits", tables.EDITS, [{"sku": sku, "units": units, "date": day(on)}])

    def placing(self, on=0, supplier=""):
        """The shop after that day's order is marked as placed."""
        lines = lines_to_place(self.plan(on), "", supplier)
        lines = lines.assign(placed=day(on), status="open", supplier=supplier, order_id=100 + on)
        return self._adding("deliveries", tables.DELIVERIES, lines).with_records(
            edits=tables.empty(tables.EDITS)
        )

    def later(self, other):
        """The other shop's sales and forecast, with all that was entered in this one."""
        return replace(other, records=replace(self.records, sales=other.records.sales))

    def plan(self, on=0, buffer=1.0):
        return plan_orders(self.records, self.history, self.outlook, self.forecast, day(on), buffer)

    def revise(self, plan, rows):
        return revise_plan(plan, self.records, self.history, self.outlook, self.forecast, rows)

    def line(self, on=0, sku="A"):
        return self.plan(on).lines.set_index("sku", drop=False).loc[sku]

    def _adding(self, name, columns, rows):
        joined = pd.concat([getattr(self.records, name), table(columns, rows)], ignore_index=True)
        return self.with_records(**{name: joined})
