<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="text/x-honeysuckle">
    <comment>Honeysuckle program</comment>
    <comment xml:lang="de">Honeysuckle-Programm</comment>
    <comment xml:lang="fr">programme Honeysuckle</comment>
    <sub-class-of type="text/plain"/>
    <generic-icon name="text-x-script"/>
    <glob pattern="*.hpl"/>
  </mime-type>
  <mime-type type="text/x-honeysuckle-design">
    <comment>Honeysuckle design</comment>
    <comment xml:lang="de">Honeysuckle-Entwurf</comment>
    <comment xml:lang="fr">conception Honeysuckle</comment>
    <sub-class-of type="text/plain"/>
    <generic-icon name="text-x-script"/>
    <glob pattern="*.hdl"/>
  </mime-type>
</mime-info>
