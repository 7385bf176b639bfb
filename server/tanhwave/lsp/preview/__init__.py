"""The requests behind the preview panel of the VS Code extension, which alone uses them.

The answers are described in `vscode-client/src/preview/protocol.ts`. Workers import `samples`, so this file is bare.
"""
