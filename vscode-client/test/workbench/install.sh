#!/usr/bin/env bash
# Installs the workbench into node_modules. The package's own install script downloads binaries from outside the
# registry, so this does the part that is needed: two native modules, and the system's ripgrep.
set -euo pipefail
cd "$(dirname "$0")"

for program in chromium rg g++; do
  command -v "$program" >/dev/null || { echo "The editor tests need $program: see docs/vscode.md." >&2; exit 1; }
done

quietly=(--ignore-scripts --no-audit --no-fund --loglevel=error)
npm ci "${quietly[@]}"
cd node_modules/code-server/lib/vscode
npm install --omit=dev "${quietly[@]}"
# Node's headers lie beside it, which saves their download.
prefix=$(node --print 'path.resolve(process.execPath, "../..")')
JOBS=2 npm_config_nodedir=$prefix npm rebuild @vscode/spdlog native-watchdog --loglevel=error
mkdir -p node_modules/@vscode/ripgrep/bin
ln -sf "$(command -v rg)" node_modules/@vscode/ripgrep/bin/rg
