<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/honeysuckle_lang/Honeysuckle/diagnostics">
    <file>syntax.md</file>
  </gresource>
</gresources>
