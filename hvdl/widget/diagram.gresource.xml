<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/honeysuckle/diagram">
    <file>diagram.css</file>
    <file>diagram.ui</file>
  </gresource>
  <gresource prefix="/org/honeysuckle/diagram/icons/scalable/actions">
    <file alias="hvdl-alternate-symbolic.svg">icons/hvdl-alternate-symbolic.svg</file>
    <file alias="hvdl-bunch-symbolic.svg">icons/hvdl-bunch-symbolic.svg</file>
    <file alias="hvdl-component-symbolic.svg">icons/hvdl-component-symbolic.svg</file>
    <file alias="hvdl-depend-symbolic.svg">icons/hvdl-depend-symbolic.svg</file>
    <file alias="hvdl-fit-symbolic.svg">icons/hvdl-fit-symbolic.svg</file>
    <file alias="hvdl-interface-symbolic.svg">icons/hvdl-interface-symbolic.svg</file>
    <file alias="hvdl-interleaved-symbolic.svg">icons/hvdl-interleaved-symbolic.svg</file>
    <file alias="hvdl-replicate-symbolic.svg">icons/hvdl-replicate-symbolic.svg</file>
    <file alias="hvdl-service-symbolic.svg">icons/hvdl-service-symbolic.svg</file>
    <file alias="hvdl-sharing-symbolic.svg">icons/hvdl-sharing-symbolic.svg</file>
    <file alias="hvdl-specified-symbolic.svg">icons/hvdl-specified-symbolic.svg</file>
    <file alias="hvdl-together-symbolic.svg">icons/hvdl-together-symbolic.svg</file>
    <file alias="hvdl-ungroup-symbolic.svg">icons/hvdl-ungroup-symbolic.svg</file>
  </gresource>
</gresources>
