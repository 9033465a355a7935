<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE TS>
<TS version="2.1" language="ar">
<context>
    <name>ChoiceBar</name>
    <message>
        <source>Other readings</source>
        <translation>قراءات أخرى</translation>
    </message>
</context>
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
        <source>Every page has been checked.</source>
        <translation>دُقّقت الصفحات كلها.</translation>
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
    <name>QueryBar</name>
    <message>
        <source>What is to be asked or looked up?</source>
        <translation>ما الذي يحتاج إلى سؤال أو مراجعة؟</translation>
    </message>
    <message>
        <source>Query</source>
        <translation>استفسار</translation>
    </message>
    <message>
        <source>Remove</source>
        <translation>إزالة</translation>
    </message>
    <message>
        <source>Query on {0}</source>
        <translation>استفسار عن {0}</translation>
    </message>
    <message>
        <source>Write query</source>
        <translation>كتابة استفسار</translation>
    </message>
    <message>
        <source>Remove query</source>
        <translation>إزالة الاستفسار</translation>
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
    <message>
        <source>A half space, which keeps two letters apart</source>
        <translation>نصف مسافة يفصل بين حرفين</translation>
    </message>
</context>
<context>
    <name>Structure</name>
    <message>
        <source>Insert column</source>
        <translation>إدراج عمود</translation>
    </message>
    <message>
        <source>Insert row</source>
        <translation>إدراج صف</translation>
    </message>
    <message>
        <source>That is the whole table. To remove it, delete its zone on the page.</source>
        <translation>هذا هو الجدول كله. لإزالته احذف منطقته من الصفحة.</translation>
    </message>
    <message>
        <source>Delete columns</source>
        <translation>حذف الأعمدة</translation>
    </message>
    <message>
        <source>Delete rows</source>
        <translation>حذف الصفوف</translation>
    </message>
    <message>
        <source>Columns deleted: {0}.</source>
        <translation>الأعمدة المحذوفة: {0}.</translation>
    </message>
    <message>
        <source>Rows deleted: {0}.</source>
        <translation>الصفوف المحذوفة: {0}.</translation>
    </message>
    <message>
        <source>Select the cells to merge first: drag over them, or hold Shift.</source>
        <translation>حدّد الخلايا المراد دمجها أولًا، بالسحب فوقها أو بالأسهم مع Shift.</translation>
    </message>
    <message>
        <source>Merge cells</source>
        <translation>دمج الخلايا</translation>
    </message>
    <message>
        <source>Unmerge cells</source>
        <translation>فك دمج الخلايا</translation>
    </message>
    <message>
        <source>Put the caret where the new cell begins: on a later line of its cell to split the row, or between two words to split the column.</source>
        <translation>ضع المؤشر حيث تبدأ الخلية الجديدة: في سطر بعد الأول من خليته لقسمة الصف، أو بين كلمتين لقسمة العمود.</translation>
    </message>
    <message>
        <source>Split column</source>
        <translation>قسمة العمود</translation>
    </message>
    <message>
        <source>Split row</source>
        <translation>قسمة الصف</translation>
    </message>
    <message>
        <source>Change role</source>
        <translation>تغيير الدور</translation>
    </message>
</context>
<context>
    <name>TextPane</name>
    <message>
        <source>Text tools</source>
        <translation>أدوات النص</translation>
    </message>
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
        <source>Some ink that looks like text was not read. It has a dashed frame on the page: click it to read it.</source>
        <translation>في الصفحة ما يشبه النص ولم يُقرأ، وحوله إطار متقطع. انقره لقراءته.</translation>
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
