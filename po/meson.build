translations = i18n.gettext('honeysuckle')[0]
