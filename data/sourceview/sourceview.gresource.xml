<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/honeysuckle/sourceview">
    <file>honeysuckle.lang</file>
    <file>honeysuckle-light.xml</file>
    <file>honeysuckle-dark.xml</file>
  </gresource>
</gresources>
