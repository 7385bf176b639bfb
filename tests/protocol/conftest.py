from threading import Timer

import pytest

from benchmarks.wire import Wire
from tests.processes import PATIENCE
from tests.protocol.editor import Editor


@pytest.fixture(scope="session")
async def running():
    """One server for each kind of editor, shared by the tests that do it no harm."""
    editors = {}

    async def get(*kind):
        if kind not in editors:
            editors[kind] = await Editor.start(*kind)
        await editors[kind].reset()
        return editors[kind]

    yield get
    for each in editors.values():
        await each.stop()


@pytest.fixture
async def editor(running):
    return await running("visual-studio-code")


@pytest.fixture(params=["visual-studio-code", "neovim", "minimal"])
async def any_editor(running, request):
    return await running(request.param)


@pytest.fixture
async def launch():
    """Starts servers of the test's own."""
    editors = []

    async def start(*arguments, **keywords):
        editors.append(await Editor.start(*arguments, **keywords))
        return editors[-1]

    yield start
    for each in editors:
        await each.stop()


@pytest.fixture
def connect():
    """Starts servers on bare pipes. One that takes too long is killed, which fails a read that waits for it."""
    started = []

    def start(*arguments, **keywords):
        wire = Wire(*arguments, **keywords)
        started.append((wire, Timer(PATIENCE, wire.process.kill)))
        started[-1][1].start()
        return wire

    yield start
    for wire, watchdog in started:
        wire.close()
        watchdog.cancel()
