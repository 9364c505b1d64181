<?xml version="1.0" encoding="UTF-8"?>
<style-scheme id="honeysuckle-dark" name="Honeysuckle Dark" version="1.0">
  <metadata>
    <property name="variant">dark</property>
  </metadata>

  <style name="text" foreground="#deddda" background="#1e1e1e"/>
  <style name="current-line" background="#2a2a2a"/>
  <style name="line-numbers" foreground="#77767b" background="#1e1e1e"/>
  <style name="current-line-number" background="#2a2a2a"/>
  <style name="draw-spaces" foreground="#77767b"/>
  <style name="bracket-match" bold="true"/>

  <style name="def:comment" foreground="#9a9996" italic="true"/>
  <style name="def:string" foreground="#8fdca8"/>
  <style name="def:special-char" foreground="#ffbe6f"/>
  <style name="def:number" foreground="#ffbe6f"/>
  <style name="def:special-constant" foreground="#ffbe6f"/>
  <style name="def:keyword" foreground="#7fb4f0" bold="true"/>
  <style name="def:statement" foreground="#d59be0" bold="true"/>
  <style name="def:builtin" foreground="#f58fae" bold="true"/>
  <style name="def:type" foreground="#6fd0dc"/>
  <style name="def:function" bold="true"/>
  <style name="def:operator" foreground="#7fb4f0"/>
  <style name="honeysuckle:connective" foreground="#7fb4f0"/>
  <style name="honeysuckle:fold" foreground="#6fd0dc" bold="true"/>
  <style name="honeysuckle:fold-mark" foreground="#9a9996" bold="true"/>

  <!-- What the editor draws itself. -->
  <style name="honeysuckle:error" foreground="#ff7b63"/>
  <style name="honeysuckle:warning" foreground="#f8e45c"/>
  <style name="honeysuckle:stand" foreground="#57e389"/>
  <style name="honeysuckle:breakpoint" foreground="#f66151"/>
  <style name="honeysuckle:match" foreground="#e5a50a"/>
  <style name="honeysuckle:dim" foreground="#1e1e1e"/>
</style-scheme>
