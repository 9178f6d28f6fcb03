import os
import random
import shutil
from datetime import datetime, timedelta

import pytest

from forecasting import shop as shops
from forecasting.errors import InputError
from forecasting.shop import DamagedShop, Shop, add_imports, backups, list_backups, restore_backup
from tests.shop.full_shop import FIXTURES
from tests.shop.readings import assert_same, daily, rows_of


@pytest.fixture
def two_imports(shop):
    add_imports(shop, [daily(0, [1])])
    add_imports(shop, [daily(1, [2])])
    return shop


def test_a_restore_goes_back_and_can_itself_be_taken_back(two_imports):
    shop = two_imports
    seen = {shop.revision(), shop.forecast_revision()}
    kept = restore_backup(shop, list_backups(shop)[-1])
    assert rows_of(shop.load()) == [(0, 1, 1)]
    restore_backup(shop, kept)
    assert rows_of(shop.load()) == [(0, 1, 1), (1, 1, 2)]
    assert not seen & {shop.revision(), shop.forecast_revision()}


def test_typing_does_not_push_out_the_backups(two_imports):
    for count in range(3):
        shops.set_stock_counts(two_imports, {("", "tea"): count})
    assert [backup.reason for backup in list_backups(two_imports)] == ["after import"] * 2


def test_rotation_keeps_the_latest_some_days_some_months_and_every_upgrade(shop):
    folder = backups.backup_folder(shop.path)
    folder.mkdir(parents=True)
    (folder / "my own copy.shelfcast").touch()
    for number in range(1, 801):
        made = datetime(2023, 1, 1) + timedelta(hours=12 * number)
        reason = "before upgrade" if number == 3 else "after import"
        (folder / f"{number:04} {made:%Y-%m-%d %H%M%S} {reason}.shelfcast").touch()
    add_imports(shop, [daily(0, [1])])
    kept = list_backups(shop)
    assert [backup.number for backup in kept[:8]] == list(range(801, 793, -1))
    assert [f"{backup.made:%m-%d}" for backup in kept[8:]] == [
        "02-01",
        "01-31",
        "12-31",
        "11-30",
        "10-31",
        "01-02",
    ]
    assert (folder / "my own copy.shelfcast").exists()


def flip_a_byte_of_sales(content):
    at = content.rindex(b"\x78\x5e") + 20  # inside the last compressed block
    return content[:at] + bytes([content[at] ^ 1]) + content[at + 1 :]


@pytest.mark.parametrize(
    "damage",
    [
        lambda content: b"",
        lambda content: content[: len(content) // 2],
        lambda content: bytes(100) + content[100:],
        lambda content: content[:8192] + bytes(len(content) - 8192),
        flip_a_byte_of_sales,
    ],
)
def test_damage_is_noticed_and_kept_and_the_latest_good_backup_is_offered(two_imports, damage):
    path = two_imports.path
    latest, earlier = list_backups(two_imports)
    broken = damage(path.read_bytes())
    path.write_bytes(broken)
    latest.path.write_bytes(broken)
    shop = Shop(path)
    with pytest.raises(DamagedShop) as noticed:
        shop.load()
    assert noticed.value.backup == earlier
    with pytest.raises(DamagedShop):
        add_imports(shop, [daily(5, [1])])
    assert restore_backup(shop, earlier).read_bytes() == broken
    assert rows_of(shop.load()) == [(0, 1, 1)]


def test_random_damage_gives_the_same_shop_or_a_refusal(tmp_path):
    content = (FIXTURES / "format-1.shelfcast").read_bytes()
    path = tmp_path / "shop.shelfcast"
    path.write_bytes(content)
    whole, chance, refused = Shop(path).load(), random.Random(0), 0
    for _ in range(10):
        start = chance.randrange(0, len(content), 512)
        path.write_bytes(content[:start] + chance.randbytes(512) + content[start + 512 :])
        try:
            assert_same(Shop(path).load(), whole)
        except InputError:
            refused += 1
    assert refused


def test_with_no_backup_a_damaged_file_can_be_set_aside(two_imports):
    shop = two_imports
    shutil.rmtree(backups.backup_folder(shop.path))
    shop.path.write_bytes(shop.path.read_bytes()[:5000])
    with pytest.raises(DamagedShop, match="no good backup"):
        shop.load()
    assert shops.set_aside(shop).stat().st_size == 5000
    assert shop.load().sales.empty


def test_a_damaged_copy_is_not_restored(two_imports):
    backup = list_backups(two_imports)[-1]
    backup.path.write_bytes(flip_a_byte_of_sales(backup.path.read_bytes()))
    before = two_imports.path.read_bytes()
    with pytest.raises(InputError, match="copy is damaged"):
        restore_backup(two_imports, backup)
    assert two_imports.path.read_bytes() == before


def test_a_shop_moves_to_another_pc_as_one_file(two_imports, tmp_path):
    stick = tmp_path / ("stick" if os.name == "nt" else "stick?mode=ro")
    stick.mkdir()
    shops.save_copy(two_imports, stick / "Лавка.shelfcast")
    (copy,) = stick.iterdir()
    other = Shop(tmp_path / "other PC" / "shop.shelfcast")
    assert restore_backup(other, copy) is None
    assert_same(other.load(), two_imports.load())
    with pytest.raises(InputError, match="itself"):
        shops.save_copy(other, other.path)


def test_a_failed_backup_is_a_note_and_the_import_stands(shop):
    shop.path.parent.mkdir()
    backups.backup_folder(shop.path).write_text("in the way")
    add_imports(shop, [daily(0, [1])])
    records = shop.load()
    assert rows_of(records) == [(0, 1, 1)]
    assert "backup failed" in records.notes[0]
