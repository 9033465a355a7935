<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-mirqam">
    <comment>Mirqam document</comment>
    <comment xml:lang="ar">مستند مِرقَم</comment>
    <sub-class-of type="application/vnd.sqlite3"/>
    <icon name="mirqam"/>
    <glob pattern="*.mirqam"/>
  </mime-type>
</mime-info>
