"""Suppliers: their details, and renaming or merging them."""

from collections.abc import Callable, Mapping

from forecasting import tables
from forecasting.errors import InputError
from forecasting.i18n import tr
from forecasting.shop.entries import Value, checked
from forecasting.shop.shop_file import Change, Shop

# The manager's word on goods and suppliers. Nothing refers to their rows.
_TYPED_TABLES = (
    "suppliers", "supplier_names", "group_terms", "product_edits", "offer_edits", "matches", "recipes",
)  # fmt: skip


def set_supplier(shop: Shop, name: str, details: Mapping[str, Value]) -> None:
    """`details` are of `tables.SUPPLIERS`. A new name adds a supplier."""
    name = _required(name)
    rows = [(name, field, checked(field, value, tables.SUPPLIERS)) for field, value in details.items()]
    with shop.writing() as change:
        if now := change.db.execute("SELECT name FROM supplier_names WHERE earlier = ?", (name,)).fetchone():
            cause = tr("“{name}” is an earlier name of “{supplier}”.", name=name, supplier=now[0])
            raise InputError("", cause, tr("Choose another name."))
        store_supplier_rows(change, [(name, "supplier", name), *rows])


def store_supplier_rows(change: Change, rows: list[tuple[str, str, Value]]) -> None:
    change.db.executemany("INSERT OR REPLACE INTO suppliers VALUES (?, ?, ?)", rows)


def rename_supplier(shop: Shop, earlier: str, name: str) -> None:
    """If there is a supplier of that name, the two become one, and its details and terms win.

    Imports are never edited, so the earlier name is remembered. It also serves files that still use it.
    """
    name = _required(name)
    if name == earlier:
        return
    with shop.writing() as change:
        db, names = change.db, {"earlier": earlier, "name": name}
        db.execute("DELETE FROM supplier_names WHERE earlier = :name", names)
        db.execute("UPDATE supplier_names SET name = :name WHERE name = :earlier", names)
        db.execute("INSERT OR REPLACE INTO supplier_names VALUES (:earlier, :name)", names)
        db.execute("DELETE FROM suppliers WHERE name = :name AND value IS NULL", names)
        for table, column, which in (
            ("suppliers", "name", ""),
            ("group_terms", "name", "AND scope = 'supplier'"),
            ("offer_edits", "supplier", ""),
            ("matches", "supplier", ""),
        ):
            db.execute(
                f"UPDATE OR IGNORE {table} SET {column} = :name WHERE {column} = :earlier {which}", names
            )
            db.execute(f"DELETE FROM {table} WHERE {column} = :earlier {which}", names)


def keep_entries(shop: Shop) -> Callable[[], None]:
    """Gives the way back to what is now typed about goods and suppliers."""
    with shop.reading() as db:
        kept = {table: db.execute(f"SELECT * FROM {table}").fetchall() for table in _TYPED_TABLES}
    forecast_revision = shop.forecast_revision()

    def go_back() -> None:
        altered = shop.forecast_revision() != forecast_revision
        with shop.writing() as change:
            change.alters_forecast = altered
            for table, rows in kept.items():
                change.db.execute(f"DELETE FROM {table}")
                if rows:
                    change.db.executemany(
                        f"INSERT INTO {table} VALUES ({', '.join('?' * len(rows[0]))})", rows
                    )

    return go_back


def _required(name: str) -> str:
    if not name.strip():
        raise InputError("", tr("A supplier needs a name."), tr("Type one."))
    return " ".join(name.split())
