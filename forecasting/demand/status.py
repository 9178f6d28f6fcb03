"""Tell apart what a figure of sales can mean, zero above all."""

import numpy as np

from forecasting.array_types import Flags, Floats, Indices
from forecasting.demand.absences import find_absences
from forecasting.demand.arrays import carry_forward, latest_true
from forecasting.demand.grid import Grid
from forecasting.demand.history import Status
from forecasting.demand.overrides import Overrides
from forecasting.demand.sell_outs import SellOuts

_LONGEST_WAIT_FOR_STOCK_DAYS = 91  # sold out for longer than this, an item has been dropped


def classify(
    grid: Grid, closed: Flags, store_of: Indices, overrides: Overrides, inferred: SellOuts
) -> tuple[np.ndarray, Floats | None]:
    """Each cell's status, and the inferred chances that stand."""
    as_sold, sold = overrides.where("as_sold"), grid.units > 0
    reported, tracked = _reported_sell_outs(grid)
    sold_out = (reported & ~as_sold) | overrides.where("sold_out")
    chance = inferred.chance
    if chance is not None:
        stands = ~np.isnan(chance) & ~(tracked | as_sold | sold_out)
        chance, tracked = np.where(stands, chance, np.float32(0)), tracked | stands
        sold_out |= chance >= 0.5
    trading = (grid.known & ~closed)[store_of]
    absences = find_absences(grid.units, trading & ~sold_out, grid.exact[store_of], grid.step_days)
    last_sale = latest_true(sold)
    waited = np.arange(sold.shape[1], dtype=np.int32) - last_sale
    abandoned = sold_out & ((last_sale < 0) | (waited * grid.step_days > _LONGEST_WAIT_FOR_STOCK_DAYS))
    abandoned &= ~inferred.starved[:, None]

    status = np.zeros(sold.shape, np.int8)
    status[absences.zero_run & ~tracked & ~as_sold & grid.exact[store_of]] = Status.ZERO_RUN
    status[sold_out] = Status.SOLD_OUT
    status[(absences.not_listed | abandoned) & ~as_sold] = Status.NOT_LISTED
    status[~grid.known[store_of]] = Status.NOT_IMPORTED
    status[closed[store_of]] = Status.CLOSED
    return status, chance


def _reported_sell_outs(grid: Grid) -> tuple[Flags, Flags]:
    """Where the till says that the item sold out, and where it says either way."""
    sold_out, tracked = np.zeros(grid.units.shape, bool), np.zeros(grid.units.shape, bool)
    if grid.stock is not None:
        # With no sale there is often no row, and the shelf is as it was.
        stock = np.where(grid.units > 0, grid.stock, carry_forward(grid.stock))
        # A till that does not really count an item shows it as always zero, or ever more negative.
        tracked = (stock >= 0) & (grid.stock > 0).any(axis=1, keepdims=True)
        sold_out = tracked & (stock == 0)
    if grid.sold_out is not None:
        flagged = ~np.isnan(grid.sold_out)
        sold_out, tracked = np.where(flagged, grid.sold_out > 0, sold_out), tracked | flagged
    return sold_out, tracked
