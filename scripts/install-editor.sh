#!/bin/sh
# Installs a real VS Code, as code-server, into .editor-test/ for `npm run test:editor`. It does nothing the second time.
set -eu
version=4.100.3 # VS Code 1.100, the last that runs on Node 20
folder="$(cd "$(dirname "$0")/.." && pwd)/.editor-test/code-server"
[ -f "$folder/installed-$version" ] && exit 0

ripgrep="$(command -v rg)" || { echo "The editor test needs ripgrep (rg) on the PATH." >&2; exit 1; }
echo "Installing code-server $version. This takes a minute or two."
rm -rf "$folder"
mkdir -p "$folder"
cd "$folder"
echo '{ "private": true }' > package.json
# The install scripts download binaries from outside the registry, so the few that matter are run one by one.
quiet="--ignore-scripts --no-audit --no-fund --loglevel=error"
npm install "code-server@$version" $quiet
npm rebuild argon2
cd node_modules/code-server/lib/vscode
npm install --omit=dev $quiet
(cd extensions && npm install --omit=dev $quiet)
ln -sfn node_modules node_modules.asar
mkdir -p node_modules/@vscode/ripgrep/bin
ln -sf "$ripgrep" node_modules/@vscode/ripgrep/bin/rg
npm rebuild @vscode/spdlog native-watchdog
touch "$folder/installed-$version"
