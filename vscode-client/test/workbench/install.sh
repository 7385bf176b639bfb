#!/usr/bin/env bash
# Installs the workbench into node_modules, and as root on Debian the system packages that it needs.
set -euo pipefail
cd "$(dirname "$0")"

lacking=()
command -v chromium >/dev/null || lacking+=(chromium)
command -v rg >/dev/null || lacking+=(ripgrep)
command -v g++ >/dev/null || lacking+=(g++)
if ((EUID == 0)) && command -v apt-get >/dev/null; then
  # The fonts are for the screenshots alone, so nobody else is asked for them.
  for font in fonts-dejavu-core fonts-inter fonts-jetbrains-mono; do
    dpkg-query --show --showformat '${Status}' "$font" 2>/dev/null | grep -q ' installed$' || lacking+=("$font")
  done
  if ((${#lacking[@]})); then
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends -o DPkg::Lock::Timeout=300 \
      "${lacking[@]}" >/dev/null
  fi
elif ((${#lacking[@]})); then
  echo "The editor tests need more programs. On Debian: sudo apt-get install ${lacking[*]}" >&2
  exit 1
fi

# The package's own install script downloads binaries from outside the registry, so this does the part that is needed:
# two native modules, and the system's ripgrep.
quietly=(--ignore-scripts --no-audit --no-fund --loglevel=error)
npm ci "${quietly[@]}"
cd node_modules/code-server/lib/vscode
npm install --omit=dev "${quietly[@]}"
# Node's headers lie beside it, which saves their download.
prefix=$(node --print 'path.resolve(process.execPath, "../..")')
JOBS=2 npm_config_nodedir=$prefix npm rebuild @vscode/spdlog native-watchdog --loglevel=error
mkdir -p node_modules/@vscode/ripgrep/bin
ln -sf "$(command -v rg)" node_modules/@vscode/ripgrep/bin/rg
