import pytest
from lsprotocol import types

from tests.protocol.editor import until
from tests.protocol.models import WITHOUT_KINKS


async def searched(editor, text=WITHOUT_KINKS):
    return (await (await editor.open(text)).solve())["message"]


async def test_settings_take_effect_at_once(any_editor):
    await any_editor.configure(maxDegree=1, ansatz=["sech"])
    assert "no wave that needs the sech ansatz up to degree 1" in await searched(any_editor)


async def test_a_systems_ansatz_line_wins_over_the_setting(editor):
    await editor.configure(ansatz=["sech"])
    assert "no tanh solution" in await searched(editor, WITHOUT_KINKS + "  ansatz tanh\n")


async def test_open_files_are_analysed_again(editor):
    file = await editor.open("‸u_t + 6*u^2*u_x + u_xxx = 0")
    assert "sech" not in await file.hover()
    await editor.configure(ansatz=["sech"])
    assert "sech" in await file.hover()


async def test_initialization_options_hold_until_the_configuration_says_otherwise(launch):
    editor = await launch(options={"maxDegree": 2, "unheardOf": 1})
    assert "up to degree 2" in await searched(editor)
    editor.client.set_configuration({"maxDegree": 1}, section="tanhwave")
    editor.client.workspace_did_change_configuration(types.DidChangeConfigurationParams(settings=None))

    async def is_adopted():
        return "up to degree 1" in await searched(editor)

    await until(is_adopted)


@pytest.mark.parametrize(
    ("key", "value"), [("maxDegree", 0), ("maxDegree", True), ("timeout", "long"), ("ansatz", ["cosh"]), ("ansatz", 3)]
)
async def test_a_bad_value_is_named_once_and_left_at_its_default(editor, key, value):
    await editor.configure(**{key: value})
    await editor.configure(**{key: value})
    assert "no tanh solution up to degree 3" in await searched(editor)
    complaint, _ = editor.client.messages
    assert f"tanhwave.{key} is ignored" in complaint.message
