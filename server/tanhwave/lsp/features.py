"""Every feature is a module with a function `register(server)`. Their order does not matter."""

from tanhwave.lsp import (
    action_resolve,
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
from tanhwave.lsp.preview import requests as preview

FEATURES = (
    actions,
    action_resolve,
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
    preview,
    rename,
    solving,
    tokens,
)
