<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE TS>
<TS version="2.1" language="ar">
<context>
    <name>ClassTable</name>
    <message>
        <source>Nearest classes</source>
        <translation>أقرب الأصناف</translation>
    </message>
    <message>
        <source>Form</source>
        <translation>الموضع</translation>
    </message>
    <message>
        <source>Distance</source>
        <translation>البُعد</translation>
    </message>
    <message>
        <source>Confidence</source>
        <translation>الثقة</translation>
    </message>
    <message>
        <source>Isolated</source>
        <translation>منفصل</translation>
    </message>
    <message>
        <source>Initial</source>
        <translation>في الأول</translation>
    </message>
    <message>
        <source>Medial</source>
        <translation>في الوسط</translation>
    </message>
    <message>
        <source>Final</source>
        <translation>في الآخر</translation>
    </message>
</context>
<context>
    <name>FeatureTable</name>
    <message>
        <source>Feature</source>
        <translation>السمة</translation>
    </message>
    <message>
        <source>Value</source>
        <translation>القيمة</translation>
    </message>
    <message>
        <source>Width</source>
        <translation>العرض</translation>
    </message>
    <message>
        <source>Rise above the line</source>
        <translation>الارتفاع فوق السطر</translation>
    </message>
    <message>
        <source>Drop below the line</source>
        <translation>النزول تحت السطر</translation>
    </message>
    <message>
        <source>Ink of dots above</source>
        <translation>حبر النقاط العليا</translation>
    </message>
    <message>
        <source>Ink of dots below</source>
        <translation>حبر النقاط السفلى</translation>
    </message>
    <message>
        <source>Width of dots</source>
        <translation>عرض النقاط</translation>
    </message>
    <message>
        <source>Height of dots</source>
        <translation>ارتفاع النقاط</translation>
    </message>
    <message>
        <source>Joined on the right</source>
        <translation>متصل من اليمين</translation>
    </message>
    <message>
        <source>Joined on the left</source>
        <translation>متصل من اليسار</translation>
    </message>
</context>
<context>
    <name>StepsView</name>
    <message>
        <source>Cleaned image</source>
        <translation>الصورة بعد التنظيف</translation>
    </message>
    <message>
        <source>Cuts and glyphs</source>
        <translation>مواضع القطع وأشكال الحروف</translation>
    </message>
    <message>
        <source>Skeleton</source>
        <translation>الهيكل</translation>
    </message>
    <message>
        <source>Glyphs of the word</source>
        <translation>أشكال حروف الكلمة</translation>
    </message>
    <message>
        <source>Method:</source>
        <translation>الطريقة:</translation>
    </message>
    <message>
        <source>Put the cursor in a word to see how it is read.</source>
        <translation>ضع المؤشر في كلمة لترى كيف تُقرأ.</translation>
    </message>
    <message>
        <source>Reading the word…</source>
        <translation>تجري قراءة الكلمة…</translation>
    </message>
    <message>
        <source>This method finds no letters there.</source>
        <translation>لا تجد هذه الطريقة حروفًا في هذا الموضع.</translation>
    </message>
</context>
</TS>
