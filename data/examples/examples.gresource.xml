<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/honeysuckle/examples">
    <file>index.ini</file>
    <file>Shelf.hpl</file>
    <file>Words.hpl</file>
    <file>bakery.hpl</file>
    <file>bank.hpl</file>
    <file>crossing.hpl</file>
    <file>farm.hpl</file>
    <file>hello.hpl</file>
    <file>notebook.hpl</file>
    <file>philosophers-refused.hpl</file>
    <file>philosophers.hpl</file>
    <file>sieve.hpl</file>
    <file>sorter.hpl</file>
  </gresource>
</gresources>
