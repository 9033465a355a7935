<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE TS>
<TS version="2.1" language="ar">
<context>
    <name>Editor</name>
    <message>
        <source>Typing</source>
        <translation>الكتابة</translation>
    </message>
    <message>
        <source>Cut</source>
        <translation>قص</translation>
    </message>
    <message>
        <source>Paste</source>
        <translation>لصق</translation>
    </message>
    <message>
        <source>Split line</source>
        <translation>قسمة السطر</translation>
    </message>
    <message>
        <source>Join lines</source>
        <translation>وصل السطرين</translation>
    </message>
</context>
<context>
    <name>ElsewhereDialog</name>
    <message>
        <source>Fix Elsewhere</source>
        <translation>التصحيح في مواضع أخرى</translation>
    </message>
    <message>
        <source>p. {0}</source>
        <translation>ص {0}</translation>
    </message>
    <message>
        <source>Tick the words that should read {0} instead of {1}. Space ticks; Enter applies.</source>
        <translation>اختر الكلمات التي صوابها {0} لا {1}. مفتاح المسافة يختار، ومفتاح الإدخال يطبّق.</translation>
    </message>
    <message>
        <source>&amp;Fix Ticked</source>
        <translation>تصحيح المختار</translation>
    </message>
    <message>
        <source>Tick &amp;All</source>
        <translation>اختيار الكل</translation>
    </message>
    <message>
        <source>Tick &amp;None</source>
        <translation>إلغاء الاختيار</translation>
    </message>
</context>
<context>
    <name>FindBar</name>
    <message>
        <source>Find</source>
        <translation>بحث</translation>
    </message>
    <message>
        <source>Replace with</source>
        <translation>النص البديل</translation>
    </message>
    <message>
        <source>Ignore vowel &amp;marks</source>
        <translation>تجاهل التشكيل</translation>
    </message>
    <message>
        <source>Ignore ham&amp;za</source>
        <translation>تجاهل الهمزات</translation>
    </message>
    <message>
        <source>Rep&amp;lace</source>
        <translation>استبدال</translation>
    </message>
    <message>
        <source>Replace &amp;All</source>
        <translation>استبدال الكل</translation>
    </message>
    <message>
        <source>Previous match</source>
        <translation>النتيجة السابقة</translation>
    </message>
    <message>
        <source>Next match</source>
        <translation>النتيجة التالية</translation>
    </message>
    <message>
        <source>Close</source>
        <translation>إغلاق</translation>
    </message>
    <message>
        <source>Replace</source>
        <translation>استبدال</translation>
    </message>
    <message>
        <source>Replacements made: {0}.</source>
        <translation>عدد الاستبدالات: {0}.</translation>
    </message>
    <message>
        <source>Replace all</source>
        <translation>استبدال الكل</translation>
    </message>
    <message>
        <source>Matches: {0}</source>
        <translation>النتائج: {0}</translation>
    </message>
    <message>
        <source>No matches</source>
        <translation>لا نتائج</translation>
    </message>
</context>
<context>
    <name>FixElsewhere</name>
    <message>
        <source>Correct a word first; then its other occurrences can be fixed too.</source>
        <translation>صحّح كلمة أولًا، ثم يمكنك تصحيحها في مواضعها الأخرى.</translation>
    </message>
    <message>
        <source>{0} was read in other places too: {1}.</source>
        <translation>قُرئت {0} في مواضع أخرى عددها {1}.</translation>
    </message>
    <message>
        <source>Fix them… (F4)</source>
        <translation>تصحيحها… (F4)</translation>
    </message>
    <message>
        <source>{0} was not read anywhere else.</source>
        <translation>لم تُقرأ {0} في موضع آخر.</translation>
    </message>
    <message>
        <source>Words fixed: {0}.</source>
        <translation>الكلمات المصحّحة: {0}.</translation>
    </message>
    <message>
        <source>Fix elsewhere</source>
        <translation>التصحيح في مواضع أخرى</translation>
    </message>
</context>
<context>
    <name>LineStrip</name>
    <message>
        <source>Image of the current line</source>
        <translation>صورة السطر الحالي</translation>
    </message>
</context>
<context>
    <name>Proofreader</name>
    <message>
        <source>Accept word</source>
        <translation>قبول الكلمة</translation>
    </message>
    <message>
        <source>Pick a reading</source>
        <translation>اختيار قراءة</translation>
    </message>
    <message>
        <source>Check line</source>
        <translation>تدقيق السطر</translation>
    </message>
    <message>
        <source>Check page</source>
        <translation>تدقيق الصفحة</translation>
    </message>
    <message>
        <source>No suspects are left.</source>
        <translation>لم تبقَ كلمات مشتبهة.</translation>
    </message>
    <message>
        <source>No suspects are left in the pages that have been read so far.</source>
        <translation>لم تبقَ كلمات مشتبهة في الصفحات التي قُرئت حتى الآن.</translation>
    </message>
    <message>
        <source>Enter accepts  ·  Tab skips</source>
        <translation>القبول: Enter  ·  التخطي: Tab</translation>
    </message>
    <message>
        <source>Enter accepts  ·  Alt and a digit picks  ·  Tab skips  ·  or just type</source>
        <translation>القبول: Enter  ·  الاختيار: Alt مع رقم  ·  التخطي: Tab  ·  أو اكتب الصواب</translation>
    </message>
    <message>
        <source>Enter accepts  ·  a digit picks  ·  Tab skips  ·  or just type</source>
        <translation>القبول: Enter  ·  الاختيار: رقم  ·  التخطي: Tab  ·  أو اكتب الصواب</translation>
    </message>
</context>
<context>
    <name>SignPalette</name>
    <message>
        <source>Vowel marks and signs</source>
        <translation>الحركات والرموز</translation>
    </message>
    <message>
        <source>A wide gap, as between the halves of a verse</source>
        <translation>فراغ واسع كالذي بين شطري البيت</translation>
    </message>
</context>
<context>
    <name>TextPane</name>
    <message>
        <source>Continue Reading</source>
        <translation>متابعة القراءة</translation>
    </message>
    <message>
        <source>Reading was stopped.</source>
        <translation>أُوقفت القراءة.</translation>
    </message>
    <message>
        <source>This page could not be read. Help ▸ Open Log has the details.</source>
        <translation>تعذّرت قراءة هذه الصفحة. التفاصيل في: مساعدة ◂ فتح السجل.</translation>
    </message>
    <message>
        <source>Reading the page…</source>
        <translation>تجري قراءة الصفحة…</translation>
    </message>
    <message>
        <source>No text was found on this page. If it has some, draw a zone round it.</source>
        <translation>لم يُعثر على نص في هذه الصفحة. إن كان فيها نص فارسم منطقة حوله.</translation>
    </message>
    <message>
        <source>This page is very hard to read, and much of its text is probably wrong. Check that it is the right way up, or scan it again at 300 dpi.</source>
        <translation>هذه الصفحة عسيرة القراءة، والأرجح أن كثيرًا من نصها خطأ. تأكّد من اتجاهها، أو أعد مسحها بدقة 300 نقطة في البوصة.</translation>
    </message>
    <message>
        <source>Some ink that looks like text was not read. It has a dashed frame on the page: double-click it to read it.</source>
        <translation>في الصفحة ما يشبه النص ولم يُقرأ، وحوله إطار متقطّع: انقره مرتين لقراءته.</translation>
    </message>
</context>
<context>
    <name>TextView</name>
    <message>
        <source>Recognised text</source>
        <translation>النص المقروء</translation>
    </message>
</context>
<context>
    <name>WordList</name>
    <message>
        <source>{0} is in your word list now.</source>
        <translation>أُضيفت {0} إلى قائمة كلماتك.</translation>
    </message>
    <message>
        <source>Word List</source>
        <translation>قائمة الكلمات</translation>
    </message>
    <message>
        <source>One word to a line. These words are never marked as suspects.</source>
        <translation>كلمة في كل سطر. لا تُعدّ هذه الكلمات مشتبهة أبدًا.</translation>
    </message>
    <message>
        <source>Trust listed words</source>
        <translation>اعتماد كلمات القائمة</translation>
    </message>
</context>
</TS>
