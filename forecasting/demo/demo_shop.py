"""The demo's own shop file, apart from the user's."""

from contextlib import suppress

from forecasting.demo.simulator import simulate_shop, yesterday
from forecasting.errors import InputError
from forecasting.files import atomic_write, explain_write_error
from forecasting.i18n import tr
from forecasting.places import demo_shop_path
from forecasting.shop import DamagedShop, NewerShop, NotAShop, Shop, list_imports, store_simulation


def open_demo_shop() -> Shop:
    """The demo shop, with sales up to yesterday. What was typed into it lasts until the next day."""
    shop = Shop(demo_shop_path())
    return shop if _is_current(shop) else reset_demo_shop()


def reset_demo_shop() -> Shop:
    """Simulates the demo shop afresh."""
    path = demo_shop_path()
    with suppress(DamagedShop, NewerShop, NotAShop):
        if Shop(path).revision() and not Shop(path).settings().simulated:
            raise InputError(
                str(path), tr("A real shop is where the demo belongs."), tr("Move it to another folder.")
            )
    simulation = simulate_shop()
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise explain_write_error(path, error) from error
    with atomic_write(path) as temporary:
        store_simulation(Shop(temporary), simulation.readings, simulation.records)
    return Shop(path)


def _is_current(shop: Shop) -> bool:
    try:
        ends = [entry.summary.last for entry in list_imports(shop) if entry.kind == "sales"]
        return ends == [yesterday()] and shop.load().settings.simulated
    except (DamagedShop, NewerShop, NotAShop):
        return False
