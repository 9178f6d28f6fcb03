import ast
from pathlib import Path
from string import Formatter

ROOT = Path(__file__).resolve().parents[1]
MESSAGES_OF = {"tr": slice(1), "tr_later": slice(1), "tr_count": slice(2), "tr_in": slice(1, 2)}


def faults_in(source):
    for call in ast.walk(ast.parse(source)):
        name = getattr(getattr(call, "func", None), "id", None)
        if name not in MESSAGES_OF:
            continue
        given = {keyword.arg for keyword in call.keywords}
        for message in call.args[MESSAGES_OF[name]]:
            if isinstance(message, ast.JoinedStr | ast.BinOp):
                yield f"{call.lineno}: spliced"
            elif not isinstance(message, ast.Constant):
                if name != "tr":  # only `tr` shows what `tr_later` marked
                    yield f"{call.lineno}: not a literal"
            else:
                used = {field for _, field, _, _ in Formatter().parse(message.value) if field is not None}
                if not all(field.isidentifier() for field in used):
                    yield f"{call.lineno}: a value has no plain name"
                elif name != "tr_later" and None not in given and used - {"count"} != given - {"count"}:
                    yield f"{call.lineno}: names {sorted(used)} but is given {sorted(given)}"


def test_the_check_sees_each_fault():
    source = 'tr(f"{a}")\ntr("{}", a=1)\ntr("{a}", b=1)\ntr_count(a, "b", 2)\ntr("{a}", a=1)'
    assert [fault[0] for fault in faults_in(source)] == ["1", "2", "3", "4"]


def test_messages_are_whole_literals_with_named_values():
    files = [path for package in ("forecasting", "gui") for path in (ROOT / package).rglob("*.py")]
    faults = [f"{path}:{fault}" for path in files for fault in faults_in(path.read_text(encoding="utf-8"))]
    assert faults == []
