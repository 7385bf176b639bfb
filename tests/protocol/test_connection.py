"""The life of a connection, message by message."""

import inspect
import re

from lsprotocol.types import ErrorCodes
from pygls.lsp.server import LanguageServer

from tanhwave.lsp import connection, server
from tests.protocol.models import KDV, TODA

HOVER = "textDocument/hover"


def at(line, character):
    return {"textDocument": {"uri": "untitled:a"}, "position": {"line": line, "character": character}}


def test_every_request_is_answered_from_before_the_start_to_after_the_end(connect):
    wire = connect()
    assert wire.request(HOVER, at(1, 2))["error"]["code"] == ErrorCodes.ServerNotInitialized
    wire.initialize(liveSolve=False)
    assert wire.request(HOVER, at(1, 2))["error"]["code"] == ErrorCodes.InvalidParams
    wire.open("untitled:a", TODA)
    assert wire.request(HOVER, {"position": "here"})["error"]["code"] == ErrorCodes.InvalidParams
    assert wire.request("unheard/of", {})["error"]["code"] == ErrorCodes.MethodNotFound
    assert wire.request(HOVER, at(99, 99))["result"] is None
    assert "M = 1" in wire.request(HOVER, at(1, 2))["result"]["contents"]["value"]
    assert wire.request("shutdown")["result"] is None
    assert wire.request(HOVER, at(1, 2))["error"]["code"] == ErrorCodes.InvalidRequest
    wire.send(method="exit")
    assert wire.process.wait() == 0


def test_an_exit_without_a_shutdown_is_a_failure(connect):
    wire = connect()
    wire.initialize()
    wire.send(method="exit")
    assert wire.process.wait() == 1


def test_a_request_is_about_the_text_as_it_was_when_it_was_sent(connect):
    wire = connect()
    # All of this waits in the pipe while the server starts, and is read at one go.
    wire.ask("initialize", {"capabilities": {}, "initializationOptions": {"liveSolve": False}})
    wire.open("untitled:a", TODA)
    first = wire.ask(HOVER, at(1, 2))
    wire.change("untitled:a", 1, KDV)
    second = wire.ask(HOVER, at(1, 2))
    assert "M = 1" in wire.wait_for(id=first)["result"]["contents"]["value"]
    assert "M = 2" in wire.wait_for(id=second)["result"]["contents"]["value"]


def test_no_private_member_of_pygls_is_used():
    theirs = LanguageServer("peer", "1")
    private = {name for each in (theirs, theirs.protocol) for name in dir(each) if re.fullmatch(r"_[a-z]\w*", name)}
    assert {"_send_data", "_workspace"} <= private
    source = inspect.getsource(connection) + inspect.getsource(server)
    assert private.isdisjoint(re.findall(r"\.(_\w+)", source))
