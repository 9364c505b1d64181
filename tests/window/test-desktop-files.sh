#!/bin/bash
# Gives the files that the desktop reads to their validators.
# Usage: test-desktop-files.sh DESKTOP METAINFO MIME SCHEMA
set -u
desktop=$1 metainfo=$2 mime=$3 schema=$4
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export XDG_DATA_HOME=$scratch XDG_DATA_DIRS=$scratch XDG_CACHE_HOME=$scratch GIO_USE_VFS=local

desktop_entry() {
  local complaints
  complaints=$(desktop-file-validate "$desktop") && [ -z "$complaints" ] && return
  echo "$complaints"
  return 1
}

appstream() {
  appstreamcli validate --no-net "$metainfo"
}

settings_schema() {
  glib-compile-schemas --strict --dry-run "$(dirname "$schema")"
}

# A file with each suffix is recognised as a type that the desktop entry opens.
mime_types() {
  mkdir -p "$scratch/mime/packages" && cp "$mime" "$scratch/mime/packages" &&
    PKGSYSTEM_ENABLE_FSYNC=0 update-mime-database "$scratch/mime" || return
  local suffix type
  for suffix in hpl hdl; do
    echo network >"$scratch/sample.$suffix"
    type=$(gio info -a standard::content-type "$scratch/sample.$suffix" |
      sed -n 's/.*standard::content-type: //p')
    grep "^MimeType=.*${type:-none};" "$desktop" || return
  done
}

checks=(desktop_entry appstream settings_schema mime_types)
echo "1..${#checks[@]}"
for check in "${checks[@]}"; do
  if "$check" >&2; then echo "ok - $check"; else echo "not ok - $check"; fi
done
