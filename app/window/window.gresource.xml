<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/honeysuckle/window">
    <file>evaluator.ui</file>
    <file>explanation.ui</file>
    <file>menus.ui</file>
    <file>output.ui</file>
    <file>page.ui</file>
    <file>preferences.ui</file>
    <file>problems.ui</file>
    <file>search-pane.ui</file>
    <file>status-bar.ui</file>
    <file>opaque.css</file>
    <file>style.css</file>
    <file>trace-pane.ui</file>
    <file>welcome.ui</file>
    <file>window.ui</file>
  </gresource>
  <gresource prefix="/honeysuckle/window/icons/scalable/actions">
    <file alias="honeysuckle-panel-symbolic.svg">icons/honeysuckle-panel-symbolic.svg</file>
    <file alias="honeysuckle-trace-symbolic.svg">icons/honeysuckle-trace-symbolic.svg</file>
  </gresource>
</gresources>
