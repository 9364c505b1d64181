<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/honeysuckle/editor">
    <file>completion.ui</file>
    <file>editor.css</file>
    <file>fold-bar.ui</file>
    <file>search-bar.ui</file>
  </gresource>
</gresources>
