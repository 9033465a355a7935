#!/usr/bin/env bash
# Puts Mirqam in the current user's application menu, and lets it open .mirqam files.
# Usage: install.sh [PROGRAM]   (the mirqam-window program; by default the one on the PATH)
set -euo pipefail

if ! program=$(command -v "${1:-mirqam-window}"); then
    echo "${1:-mirqam-window} was not found. Give the path of the mirqam-window program." >&2
    exit 1
fi
program=$(realpath -s "$program")
data=${XDG_DATA_HOME:-$HOME/.local/share}
cd "$(dirname "$0")"

install -Dm644 mirqam.svg "$data/icons/hicolor/scalable/apps/mirqam.svg"
install -Dm644 mirqam-mime.xml "$data/mime/packages/mirqam.xml"
install -Dm644 -t "$data/metainfo" ./*.metainfo.xml
mkdir -p "$data/applications"
{ grep -v ^Exec= mirqam.desktop; echo "Exec=\"$program\" %F"; } >"$data/applications/mirqam.desktop"
# Desktops without these tools notice the files by themselves.
update-mime-database "$data/mime" 2>/dev/null || true
update-desktop-database "$data/applications" 2>/dev/null || true
echo "Mirqam is in the application menu."
