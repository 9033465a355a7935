<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE TS>
<TS version="2.1" language="ar">
<context>
    <name>ButtonRow</name>
    <message>
        <source>More buttons</source>
        <translation>أزرار أخرى</translation>
    </message>
</context>
<context>
    <name>Notices</name>
    <message>
        <source>Messages</source>
        <translation>الرسائل</translation>
    </message>
    <message>
        <source>Close</source>
        <translation>إغلاق</translation>
    </message>
    <message>
        <source>&amp;Undo</source>
        <translation>تراجع</translation>
    </message>
    <message>
        <source>Something went wrong. Your work is kept, and the log has the details.</source>
        <translation>حدث خلل. عملك محفوظ، والتفاصيل في السجل.</translation>
    </message>
    <message>
        <source>Open &amp;Log</source>
        <translation>فتح السجل</translation>
    </message>
    <message>
        <source>The log is in {0}</source>
        <translation>السجل في {0}</translation>
    </message>
</context>
</TS>
