<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/honeysuckle/examples">
    <file>index.ini</file>
    <file>bakery.hpl</file>
  </gresource>
</gresources>
