from forecasting import log, places


def failure():
    try:
        try:
            float("Plum jam 42")
        except ValueError as cause:
            raise KeyError("Green tea") from cause
    except KeyError as error:
        return error


def test_the_log_says_what_and_where_but_holds_no_data(data_folder):
    path = log.log_error(failure())
    text = path.read_text(encoding="utf-8")
    assert path.parent == data_folder
    assert all(
        part in text for part in ("KeyError", "caused by builtins.ValueError", "test_log.py:", "in failure")
    )
    assert "Plum" not in text and "Green" not in text


def test_the_log_rotates(data_folder, monkeypatch):
    monkeypatch.setattr(log, "LARGEST_BYTES", 1000)
    for _ in range(50):
        log.log_error(failure())
    sizes = [path.stat().st_size for path in data_folder.iterdir()]
    assert len(sizes) == log.OLDER_LOGS_KEPT + 1 and max(sizes) < 1100


def test_a_log_that_cannot_be_written_raises_nothing():
    places.data_folder().write_text("in the way")
    assert log.log_error(failure()) is None
