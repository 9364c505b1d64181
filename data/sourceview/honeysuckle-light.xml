<?xml version="1.0" encoding="UTF-8"?>
<style-scheme id="honeysuckle-light" name="Honeysuckle" version="1.0">
  <metadata>
    <property name="variant">light</property>
  </metadata>

  <style name="text" foreground="#2e2b33" background="#ffffff"/>
  <style name="current-line" background="#f6f5f4"/>
  <style name="line-numbers" foreground="#9a9996" background="#ffffff"/>
  <style name="current-line-number" background="#f6f5f4"/>
  <style name="draw-spaces" foreground="#9a9996"/>
  <style name="bracket-match" bold="true"/>

  <style name="def:comment" foreground="#6f6e74" italic="true"/>
  <style name="def:string" foreground="#1b7a4b"/>
  <style name="def:special-char" foreground="#a8480a"/>
  <style name="def:number" foreground="#a8480a"/>
  <style name="def:special-constant" foreground="#a8480a"/>
  <style name="def:keyword" foreground="#1a5fb4" bold="true"/>
  <style name="def:statement" foreground="#813d9c" bold="true"/>
  <style name="def:builtin" foreground="#b5305b" bold="true"/>
  <style name="def:type" foreground="#0f7285"/>
  <style name="def:function" bold="true"/>
  <style name="def:operator" foreground="#1a5fb4"/>
  <style name="honeysuckle:connective" foreground="#1a5fb4"/>
  <style name="honeysuckle:fold" foreground="#0f7285" bold="true"/>
  <style name="honeysuckle:fold-mark" foreground="#6f6e74" bold="true"/>

  <!-- What the editor draws itself. -->
  <style name="honeysuckle:error" foreground="#c01c28"/>
  <style name="honeysuckle:warning" foreground="#c27c00"/>
  <style name="honeysuckle:stand" foreground="#26a269"/>
  <style name="honeysuckle:breakpoint" foreground="#e01b24"/>
  <style name="honeysuckle:match" foreground="#f5c211"/>
  <style name="honeysuckle:dim" foreground="#ffffff"/>
</style-scheme>
