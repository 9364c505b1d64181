<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/honeysuckle_lang/Honeysuckle/diagnostics">
    <file>classes.md</file>
    <file>limits.md</file>
    <file>mismatches.md</file>
    <file>names.md</file>
    <file>networks.md</file>
    <file>processes.md</file>
    <file>protocols.md</file>
    <file>syntax.md</file>
    <file>unproved.md</file>
  </gresource>
</gresources>
