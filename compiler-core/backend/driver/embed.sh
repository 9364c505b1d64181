#!/bin/bash
# Usage: embed.sh NAME FILE…
# Writes C that defines the HsEmbedded NAME, which holds the files end to end.
set -euo pipefail
name=$1
shift
echo '#include "compiler-core/backend/driver/compiler.h"'
echo 'static const unsigned char bytes[] = {'
cat "$@" | od -An -v -tu1 | sed 's/[0-9]\+/&,/g'
echo '};'
echo "const HsEmbedded $name = {(const char *)bytes, sizeof bytes};"
