import pytest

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
