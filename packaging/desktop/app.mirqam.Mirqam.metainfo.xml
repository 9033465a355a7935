<?xml version="1.0" encoding="UTF-8"?>
<component type="desktop-application">
  <id>app.mirqam.Mirqam</id>
  <metadata_license>CC0-1.0</metadata_license>
  <project_license>MIT</project_license>
  <name>Mirqam</name>
  <name xml:lang="ar">مِرقَم</name>
  <summary>Turn scans of printed Arabic into editable text</summary>
  <summary xml:lang="ar">حوّل صور المطبوعات العربية إلى نص قابل للتحرير</summary>
  <description>
    <p>
      Mirqam reads scans, photos and PDFs of printed Arabic without using the network. It shows
      each page beside its text, highlights the characters that it doubts, and learns from the
      corrections that you save. It writes Word, searchable PDF and other formats.
    </p>
    <p xml:lang="ar">
      يقرأ مِرقَم صور المطبوعات العربية دون اتصال بالشبكة، ويعرض كل صفحة بجانب نصها، ويبرز الحروف
      التي يشك فيها، ويتعلّم من التصحيحات التي تحفظها.
    </p>
  </description>
  <launchable type="desktop-id">mirqam.desktop</launchable>
  <provides>
    <binary>mirqam</binary>
    <mediatype>application/x-mirqam</mediatype>
  </provides>
  <content_rating type="oars-1.1"/>
  <releases>
    <release version="1.0.0" date="2027-01-02"/>
    <release version="0.1.0" date="2026-12-21"/>
  </releases>
</component>
