<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE TS>
<TS version="2.1" language="ar">
<context>
    <name>Session</name>
    <message>
        <source>Revert</source>
        <translation>استرجاع</translation>
    </message>
</context>
</TS>
