"""Settings reach the server in three ways: at the start, on request, and pushed by the editor."""

from contextlib import suppress

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from tanhwave.lsp.server import Server
from tanhwave.lsp.settings import SECTION, Settings, parse


def register(server: Server) -> None:
    initial = Settings()
    """From `initializationOptions`: what a key that the configuration lacks falls back on."""
    complained: tuple[str, ...] = ()

    def adopt(configuration: object) -> None:
        nonlocal complained
        settings, complaints = parse(configuration, initial)
        for complaint in complaints:
            if complaint not in complained:
                server.client.show(complaint, types.MessageType.Warning)
        complained = complaints
        server.configure(settings)

    async def fetch() -> None:
        params = types.ConfigurationParams(items=[types.ConfigurationItem(section=SECTION)])
        with suppress(JsonRpcException):
            adopt(next(iter(await server.workspace_configuration_async(params)), None))

    def ask() -> None:
        if server.client.capability("workspace.configuration"):
            server.tasks.start(fetch())

    @server.feature(types.INITIALIZE)
    def initialize(params: types.InitializeParams) -> None:
        nonlocal initial
        # Nothing may be refreshed before the handshake is over, so these are set before they are adopted.
        initial = server.settings = parse(params.initialization_options, Settings())[0]
        adopt(params.initialization_options)

    @server.feature(types.INITIALIZED)
    def initialized(params: types.InitializedParams) -> None:
        ask()

    @server.feature(types.WORKSPACE_DID_CHANGE_CONFIGURATION)
    def changed(params: types.DidChangeConfigurationParams) -> None:
        if isinstance(params.settings, dict) and SECTION in params.settings:
            adopt(params.settings)
        else:
            ask()
