"""One supplier's order in the forms that are no page: plain text, an e-mail draft, and a web shop's list."""

import mimetypes
import re
from datetime import date
from email.message import EmailMessage
from email.policy import SMTP
from pathlib import Path

import pandas as pd

from forecasting.errors import InputError
from forecasting.files import atomic_write
from forecasting.i18n import in_language, tr, tr_count, tr_later
from forecasting.i18n.formats import full_date, number
from forecasting.ordering import OrderPlan
from forecasting.sheets.model import Sheet
from forecasting.sheets.supplier_sheet import describe_each_day, order_sheets, sort_by
from forecasting.shop.notes import some_of

WAYS = {
    "print": tr_later("Print"),
    "email": tr_later("E-mail draft"),
    "pdf": tr_later("PDF file"),
    "excel": tr_later("Excel workbook"),
    "text": tr_later("Text for a chat app"),
    "csv": tr_later("CSV for a web shop"),
}
_LOCAL_PART = r"[A-Za-z0-9!#$%&'*+/^_`{|}~=?-]+"
_ADDRESS = re.compile(rf"(?!=\?){_LOCAL_PART}(\.{_LOCAL_PART})*@[\w-]+(\.[\w-]+)+")
_LONGEST_STEM = 100


def order_text(plan: OrderPlan, store: str, supplier: str, note: str = "") -> str:
    """Short lines with no prices, which read well on a phone."""
    (sheet,) = order_sheets(plan, [(store, supplier)], note)
    lines = _ordered(plan, store, supplier)
    with in_language(sheet.language):
        days = describe_each_day(plan.daily, lines)
        dated = lines["arrival"].nunique() > 1 and not lines["lead_assumed"].all()
        items = [
            _text_line(line, days.get(line["row"], full_date(line["arrival"]) * dated))
            for line in lines.to_dict("records")
        ]
        notes = [each for each in (note, plan.records.supplier(supplier)["note"]) if each.strip()]
        parts = ([sheet.banner, sheet.title, *_facts(sheet)], items, notes)
    return "\n\n".join("\n".join(filter(None, part)) for part in parts if part)


def web_shop_table(plan: OrderPlan, store: str, supplier: str) -> pd.DataFrame:
    """Their code, or else the barcode, and how many of their packs."""
    lines = _ordered(plan, store, supplier)
    codes = lines["supplier_code"].where(lines["supplier_code"] != "", lines["barcode"])
    if len(uncoded := lines["name"][codes == ""]):
        cause = tr(
            "A web shop needs its own code for each item, and these have none: {names}.",
            names=some_of(uncoded),
        )
        raise InputError("", cause, tr("Import the supplier's price list, or send the order another way."))
    loose = lines["weighed"] & (lines["pack"] < 0.11)
    return pd.DataFrame({"code": codes, "quantity": lines["packs"].mask(loose, lines["order"])})


def read_addresses(text: str) -> list[str]:
    """
    >>> read_addresses("orders@dairy.example; jo@dairy.example")
    ['orders@dairy.example', 'jo@dairy.example']
    """
    addresses = re.findall(r"[^\s,;]+", text)
    for address in addresses:
        if not _ADDRESS.fullmatch(address):
            cause = tr("“{text}” is not an e-mail address.", text=address)
            raise InputError("", cause, tr("Type it like orders@example.com."))
    return addresses


def write_draft(plan: OrderPlan, sheet: Sheet, to: str, attachment: Path, path: Path) -> None:
    """An .eml file that a mail program opens as a message still to be sent. Nothing is sent from here."""
    draft = EmailMessage(SMTP)
    draft["X-Unsent"] = "1"
    if addresses := read_addresses(to):
        pairs = (address.rpartition("@") for address in addresses)
        draft["To"] = ", ".join(f"{name}@{domain.encode('idna').decode()}" for name, _, domain in pairs)
    with in_language(sheet.language):
        shop, order = plan.settings.shop_name, sheet.facts[0][1]
        subject = (
            tr("Order {number} from {shop}", number=order, shop=shop)
            if shop
            else tr("Order {number}", number=order)
        )
        body = [sheet.banner, tr("Please find our order attached."), "\n".join(_facts(sheet)), *sheet.notes]
    draft["Subject"] = _one_line(subject).replace("=?", "= ?")  # or it would be decoded as an encoded word
    draft.set_content("\n\n".join(filter(None, body)), cte="quoted-printable")
    main, _, sub = (mimetypes.guess_type(attachment.name)[0] or "application/octet-stream").partition("/")
    draft.add_attachment(attachment.read_bytes(), main, sub, filename=attachment.name)
    with atomic_write(path) as temporary:
        temporary.write_bytes(bytes(draft))


def file_stem(text: str) -> str:
    """
    >>> file_stem('Order ../A:B "Ltd".')
    'Order .. A B Ltd'
    """
    return _one_line(re.sub(r'[<>:"/\\|?*]', " ", text))[:_LONGEST_STEM].strip(". ")


def _ordered(plan: OrderPlan, store: str, supplier: str) -> pd.DataFrame:
    lines = plan.lines_of(store, supplier)
    return sort_by(lines[lines["order"] > 0], "name")


def _text_line(line: dict, when: str) -> str:
    item = _one_line(line["name"]) + f" [{line['supplier_code']}]" * bool(line["supplier_code"])
    if line["pack"] > 1 and line["packs"] % 1 == 0:
        amount = tr_count(
            "{count} pack of {size}", "{count} packs of {size}", line["packs"], size=number(line["pack"])
        )
    elif line["unit"] or line["weighed"]:
        amount = f"{number(line['order'])} {line['unit']}".strip()
    else:
        amount = tr_count("{count} unit", "{count} units", line["order"])
    return f"{item}: {amount}" + f" ({when})" * bool(when)


def _facts(sheet: Sheet) -> list[str]:
    return [f"{label}: {full_date(fact) if isinstance(fact, date) else fact}" for label, fact in sheet.facts]


def _one_line(text: str) -> str:
    return " ".join("".join(letter if letter.isprintable() else " " for letter in text).split())
