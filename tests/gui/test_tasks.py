import threading

from forecasting.progress import Cancelled
from gui.tasks import TaskRunner


def test_work_runs_off_the_gui_thread_and_lands_on_it_in_order(qtbot):
    runner, landed, here = TaskRunner(), [], threading.get_ident()
    for number in range(3):
        runner.queue(
            lambda progress, number=number: (number, threading.get_ident() != here),
            lambda result: landed.append((*result, threading.get_ident() == here)),
        )
    qtbot.waitUntil(lambda: not runner.is_busy)
    assert landed == [(0, True, True), (1, True, True), (2, True, True)]


def test_a_replaced_task_never_lands_even_if_it_ignores_cancel(qtbot):
    runner, landed, release = TaskRunner(), [], threading.Event()
    runner.run(lambda progress: release.wait() and "stale", landed.append, landed.append)
    runner.run(lambda progress: "fresh", landed.append)
    release.set()
    qtbot.waitUntil(lambda: not runner.is_busy)
    assert landed == ["fresh"]


def test_cancel_stops_the_task_at_its_next_report(qtbot):
    def endless(progress):
        while not threading.Event().wait(0.002):
            progress.report(0.25, "Busy")

    runner, errors = TaskRunner(), []
    with qtbot.waitSignal(runner.progressed) as report:
        runner.run(endless, failed=errors.append)
    runner.cancel()
    qtbot.waitUntil(lambda: not runner.is_busy)
    assert report.args == [0.25, "Busy"]
    assert isinstance(errors[0], Cancelled)


def test_finish_runs_what_is_waiting_and_gives_its_errors(qtbot):
    runner, ran = TaskRunner(), []
    runner.queue(lambda progress: ran.append(1))
    runner.queue(lambda progress: 1 / 0)
    runner.queue(lambda progress: ran.append(2))
    assert [type(error) for error in runner.finish()] == [ZeroDivisionError]
    assert ran == [1, 2]
    qtbot.waitUntil(lambda: not runner.is_busy)
