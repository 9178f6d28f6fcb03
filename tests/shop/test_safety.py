import multiprocessing
import os
import random
import sqlite3
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from pathlib import Path

import pytest

from forecasting import shop as shops
from forecasting.errors import InputError
from forecasting.shop import Shop, ShopBusy, add_imports, backups, database, list_imports, schema
from tests.shop import writer
from tests.shop.permissions import read_only
from tests.shop.readings import daily, rows_of, sales

KILLS = 2 if os.name == "nt" else 6


@contextmanager
def writing_process(job, path):
    """Gives a process with its count of finished writes, and kills it afterwards."""
    context = multiprocessing.get_context("spawn" if os.name == "nt" else "forkserver")
    if os.name != "nt":
        context.set_forkserver_preload(["forecasting.shop"])
    saved = context.RawValue("i", -1)
    process = context.Process(target=writer.write_for_ever, args=(job, path, saved))
    process.start()
    try:
        wait_for(saved, 0, process)
        yield saved, process
        assert process.is_alive()
    finally:
        process.kill()
        process.join()


def wait_for(saved, number, process):
    while saved.value < number:
        assert process.is_alive()
        time.sleep(0.002)


def kill_while_writing(job, path, chance):
    """Kills the process soon after a transaction begins. Gives the number of writes it had finished."""
    with writing_process(job, path) as (saved, process):
        wait_for(saved, chance.randrange(2), process)
        while not any(path.parent.glob("*-journal")) and process.is_alive():
            time.sleep(0.0005)
        time.sleep(chance.random() ** 2 * 0.05)
    return saved.value


def assert_backups_are_whole(shop):
    found = shops.list_backups(shop)
    assert backups.latest_good_backup(shop.path) == (found[0] if found else None)


@pytest.mark.parametrize("seed", range(KILLS))
def test_a_killed_import_is_all_or_nothing(shop, seed):
    saved = kill_while_writing("import", shop.path, random.Random(seed))
    imports = len(list_imports(shop))
    assert imports in (2 * saved, 2 * saved + 2)
    assert shop.load().sales["units"].sum() == (60 if imports else 0)
    assert_backups_are_whole(shop)
    add_imports(shop, [daily(40, [1], store="tea")])


@pytest.mark.parametrize("seed", range(KILLS))
def test_a_killed_edit_is_all_or_nothing(shop, seed):
    shops.set_product_fields(shop, {sku: {"pack": 0} for sku in writer.SKUS})
    saved = kill_while_writing("edit", shop.path, random.Random(seed))
    assert set(shop.load().products["pack"]) in ({saved}, {saved + 1})


@pytest.mark.parametrize("seed", range(KILLS))
def test_a_killed_upgrade_is_all_or_nothing(shop, seed, monkeypatch):
    shops.set_product_fields(shop, {sku: {"pack": 6} for sku in writer.SKUS})
    saved = kill_while_writing("upgrade", shop.path, random.Random(seed))
    monkeypatch.setattr(schema, "STEPS", [*schema.STEPS, *[writer.rewrite_edits] * (saved + 1)])
    assert set(shop.load().products["pack"]) == {6}
    assert_backups_are_whole(shop)


def test_two_processes_lose_none_of_each_others_work(shop):
    with writing_process("import", shop.path) as (saved, _):
        for number in range(5):
            shops.set_stock_counts(shop, {("tea", str(number)): number})
            assert shop.load().sales["units"].sum() in (0, 60)
    assert list(shop.load().stock["stock"]) == [0, 1, 2, 3, 4]
    assert len(list_imports(shop)) >= 2 * saved.value


def test_threads_may_share_a_shop_from_its_first_write(shop):
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda number: add_imports(shop, [daily(number, [1])]), range(4)))
    assert rows_of(shop.load()) == [(number, 1, 1) for number in range(4)]


def test_a_busy_shop_says_so_and_can_still_be_read(shop, monkeypatch):
    add_imports(shop, [daily(0, [1])])
    monkeypatch.setattr(database, "BUSY_SECONDS", 0.02)
    with closing(sqlite3.connect(shop.path)) as other:
        other.execute("BEGIN IMMEDIATE")
        with pytest.raises(ShopBusy, match="Try again"):
            add_imports(shop, [daily(0, [2])])
        with pytest.raises(ShopBusy):
            shops.restore_backup(shop, shops.list_backups(shop)[0])
        assert rows_of(shop.load()) == [(0, 1, 1)]


def large_reading():
    chance = random.Random(0)
    return sales([(str(number), 0, 1, chance.random()) for number in range(20_000)], 0, 0)


def test_a_full_disk_changes_nothing(shop, monkeypatch):
    add_imports(shop, [daily(0, [1])])
    before, connect = shop.path.read_bytes(), sqlite3.connect

    def connect_to_small_disk(*arguments, **options):
        db = connect(*arguments, **options)
        db.execute(f"PRAGMA max_page_count = {len(before) // 4096 + 2}")
        return db

    monkeypatch.setattr(sqlite3, "connect", connect_to_small_disk)
    with pytest.raises(InputError, match="disk is full"):
        add_imports(shop, [large_reading()])
    assert shop.path.read_bytes() == before


@pytest.mark.parametrize("is_first", [False, True])
def test_writes_that_the_system_cuts_short_change_nothing(shop, is_first):
    resource = pytest.importorskip("resource")
    if not is_first:
        add_imports(shop, [daily(0, [1])])
    reading, limits = large_reading(), resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (200_000, limits[1]))
    try:
        with pytest.raises(InputError, match="disk is full"):
            add_imports(shop, [reading])
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert shop.exists() != is_first
    assert rows_of(shop.load()) == ([] if is_first else [(0, 1, 1)])


def test_a_read_only_shop_can_be_read_but_not_changed():
    with tempfile.TemporaryDirectory() as name:
        shop = Shop(Path(name) / "shop.shelfcast")
        add_imports(shop, [daily(0, [1])])
        before = shop.load()
        with read_only(shop.path.parent):
            with pytest.raises(InputError, match="read-only"):
                add_imports(shop, [daily(0, [2])])
            assert rows_of(Shop(shop.path).load()) == rows_of(before)
            if os.name != "nt":
                with pytest.raises(InputError, match="read-only"):
                    add_imports(Shop(Path(name) / "new.shelfcast"), [daily(0, [2])])
