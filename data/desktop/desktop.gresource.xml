<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/honeysuckle/window">
    <file>gschemas.compiled</file>
  </gresource>
  <gresource prefix="/honeysuckle/window/icons/scalable/apps">
    <file alias="org.honeysuckle_lang.Honeysuckle.svg">icons/org.honeysuckle_lang.Honeysuckle.svg</file>
    <file alias="org.honeysuckle_lang.Honeysuckle-symbolic.svg">icons/org.honeysuckle_lang.Honeysuckle-symbolic.svg</file>
  </gresource>
</gresources>
