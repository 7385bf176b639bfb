"""Every feature is a module with a function `register(server)`. Their order does not matter."""

from tanhwave.lsp import (
    actions,
    completion,
    configuration,
    diagnostics,
    export,
    formatting,
    hints,
    hover,
    lenses,
    live,
    navigation,
    outline,
    rename,
    solving,
    tokens,
)

FEATURES = (
    actions,
    completion,
    configuration,
    diagnostics,
    export,
    formatting,
    hints,
    hover,
    lenses,
    live,
    navigation,
    outline,
    rename,
    solving,
    tokens,
)
