"""What is known about a shop: merged from loose files, or kept in the shop file."""

from forecasting.shop.counts import set_stock_counts, set_waste
from forecasting.shop.duplicates import near_duplicates
from forecasting.shop.entries import (
    add_events,
    add_overrides,
    add_plan,
    add_uplifts,
    dismiss_flags,
    remove_events,
    remove_overrides,
    remove_plan,
    remove_uplifts,
    restore_flags,
    save_settings,
    set_group_terms,
    set_order_edits,
)
from forecasting.shop.goods import (
    merge_items,
    move_line,
    remove_offer,
    reset_product_fields,
    set_offer,
    set_product_fields,
    set_recipe,
)
from forecasting.shop.imports import Import, add_imports, list_imports, load_with, undo_import
from forecasting.shop.layouts import recall_options, remember_options
from forecasting.shop.matching import Match
from forecasting.shop.merge import combine
from forecasting.shop.orders import (
    cancel_order,
    change_order,
    confirm_order,
    note_sent_orders,
    place_order,
    place_orders,
    receive_order,
    reopen_order,
)
from forecasting.shop.preview import ImportPreview, preview_imports
from forecasting.shop.problems import Backup, DamagedShop, NewerShop, NotAShop, ShopBusy
from forecasting.shop.records import Records, Settings
from forecasting.shop.restoring import back_up_now, list_backups, restore_backup, save_copy, set_aside
from forecasting.shop.reviewing import latest_price_list, review_lines, set_matches
from forecasting.shop.shop_file import Shop
from forecasting.shop.simulated import store_simulation
from forecasting.shop.spans import find_gaps
from forecasting.shop.suppliers import keep_entries, rename_supplier, set_supplier

__all__ = [
    "Backup",
    "DamagedShop",
    "Import",
    "ImportPreview",
    "Match",
    "NewerShop",
    "NotAShop",
    "Records",
    "Settings",
    "Shop",
    "ShopBusy",
    "add_events",
    "add_imports",
    "add_overrides",
    "add_plan",
    "add_uplifts",
    "back_up_now",
    "cancel_order",
    "change_order",
    "combine",
    "confirm_order",
    "dismiss_flags",
    "find_gaps",
    "keep_entries",
    "latest_price_list",
    "list_backups",
    "list_imports",
    "load_with",
    "merge_items",
    "move_line",
    "near_duplicates",
    "note_sent_orders",
    "place_order",
    "place_orders",
    "preview_imports",
    "recall_options",
    "receive_order",
    "remember_options",
    "remove_events",
    "remove_offer",
    "remove_overrides",
    "remove_plan",
    "remove_uplifts",
    "rename_supplier",
    "reopen_order",
    "reset_product_fields",
    "restore_backup",
    "restore_flags",
    "review_lines",
    "save_copy",
    "save_settings",
    "set_aside",
    "set_group_terms",
    "set_matches",
    "set_offer",
    "set_order_edits",
    "set_product_fields",
    "set_recipe",
    "set_stock_counts",
    "set_supplier",
    "set_waste",
    "store_simulation",
    "undo_import",
]
