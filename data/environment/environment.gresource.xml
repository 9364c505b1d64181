<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/honeysuckle/environment">
    <file>Environment.hpl</file>
  </gresource>
</gresources>
