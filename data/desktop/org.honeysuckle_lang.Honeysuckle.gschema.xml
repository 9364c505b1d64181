<?xml version="1.0" encoding="UTF-8"?>
<schemalist gettext-domain="honeysuckle">
  <schema id="org.honeysuckle_lang.Honeysuckle" path="/org/honeysuckle_lang/Honeysuckle/">
    <key name="style" type="s">
      <choices>
        <choice value="system"/>
        <choice value="light"/>
        <choice value="dark"/>
      </choices>
      <default>'system'</default>
      <summary>Light or dark style</summary>
    </key>
    <key name="font" type="s">
      <default>''</default>
      <summary>Font of the editor; empty for the system’s monospace font</summary>
    </key>
    <key name="replace-symbols" type="b">
      <default>true</default>
      <summary>Type mathematical symbols in place of their ASCII spellings</summary>
    </key>
    <key name="restore-files" type="b">
      <default>true</default>
      <summary>Reopen the files that were open last</summary>
    </key>
    <key name="open-files" type="as">
      <default>[]</default>
      <summary>Addresses of the files that were open last</summary>
    </key>
    <key name="selected-file" type="s">
      <default>''</default>
      <summary>Address of the file that was in front</summary>
    </key>
    <key name="recent-files" type="as">
      <default>[]</default>
      <summary>Addresses of recent files, newest first</summary>
    </key>
    <key name="window-width" type="i">
      <default>1280</default>
      <summary>Width of the window</summary>
    </key>
    <key name="window-height" type="i">
      <default>800</default>
      <summary>Height of the window</summary>
    </key>
    <key name="window-maximized" type="b">
      <default>false</default>
      <summary>Whether the window is maximized</summary>
    </key>
    <key name="show-sidebar" type="b">
      <default>false</default>
      <summary>Show the sidebar</summary>
    </key>
    <key name="show-diagram" type="b">
      <default>true</default>
      <summary>Show the diagram</summary>
    </key>
    <key name="show-panel" type="b">
      <default>true</default>
      <summary>Show the bottom panel</summary>
    </key>
    <key name="trace-speed" type="u">
      <range min="0" max="3"/>
      <default>1</default>
      <summary>Speed of a traced run, from very slow to full speed</summary>
    </key>
    <key name="sidebar-width" type="i">
      <default>220</default>
      <summary>Width of the sidebar</summary>
    </key>
    <key name="panel-height" type="i">
      <default>200</default>
      <summary>Height of the bottom panel</summary>
    </key>
    <key name="editor-share" type="d">
      <range min="0" max="1"/>
      <default>0.5</default>
      <summary>Share of the width that the editor has beside the diagram</summary>
    </key>
  </schema>
</schemalist>
