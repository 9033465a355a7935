<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE TS>
<TS version="2.1" language="ar">
<context>
    <name>BoxEditor</name>
    <message>
        <source>The glyph&apos;s box</source>
        <translation>إطار شكل الحرف</translation>
    </message>
</context>
<context>
    <name>Browser</name>
    <message>
        <source>Training Set: {0}</source>
        <translation>مجموعة التدريب: {0}</translation>
    </message>
    <message>
        <source>Label</source>
        <translation>الحرف</translation>
    </message>
    <message>
        <source>Form</source>
        <translation>الموضع</translation>
    </message>
    <message>
        <source>Samples</source>
        <translation>العيّنات</translation>
    </message>
    <message>
        <source>Relabel…</source>
        <translation>تغيير الحرف…</translation>
    </message>
    <message>
        <source>Delete</source>
        <translation>حذف</translation>
    </message>
    <message>
        <source>Undo</source>
        <translation>تراجع</translation>
    </message>
    <message>
        <source>Redo</source>
        <translation>إعادة</translation>
    </message>
    <message>
        <source>Show More</source>
        <translation>عرض المزيد</translation>
    </message>
    <message>
        <source>All</source>
        <translation>الكل</translation>
    </message>
    <message>
        <source>The samples that look least like their labels come first.</source>
        <translation>تظهر أولًا العيّنات الأبعد شكلًا عن الحرف المنسوب إليها.</translation>
    </message>
    <message>
        <source>There are no samples yet. Correct some words and save, or add a glyph.</source>
        <translation>لا عيّنات بعد. صحّح بعض الكلمات ثم احفظ، أو أضف شكل حرف.</translation>
    </message>
</context>
<context>
    <name>Forms</name>
    <message>
        <source>isolated</source>
        <translation>منفصل</translation>
    </message>
    <message>
        <source>initial</source>
        <translation>أول الكلمة</translation>
    </message>
    <message>
        <source>medial</source>
        <translation>وسط الكلمة</translation>
    </message>
    <message>
        <source>final</source>
        <translation>آخر الكلمة</translation>
    </message>
</context>
<context>
    <name>GlyphAdder</name>
    <message>
        <source>Drag a box round the glyph on the page.</source>
        <translation>ارسم إطارًا حول شكل الحرف في الصفحة.</translation>
    </message>
    <message>
        <source>There is no print there to take a glyph from.</source>
        <translation>ليس في هذا الموضع طباعة يؤخذ منها شكل حرف.</translation>
    </message>
    <message>
        <source>Add glyph</source>
        <translation>إضافة شكل حرف</translation>
    </message>
    <message>
        <source>The glyph “{0}” was added to the profile “{1}”.</source>
        <translation>أُضيف الشكل «{0}» إلى ملف التدريب «{1}».</translation>
    </message>
</context>
<context>
    <name>GlyphDialog</name>
    <message>
        <source>Add Glyph</source>
        <translation>إضافة شكل حرف</translation>
    </message>
    <message>
        <source>Relabel</source>
        <translation>تغيير الحرف</translation>
    </message>
    <message>
        <source>A letter, a ligature or any sign.</source>
        <translation>حرف، أو حروف مركّبة، أو أي علامة.</translation>
    </message>
    <message>
        <source>&amp;Add to Training Set</source>
        <translation>أ&amp;ضف إلى مجموعة التدريب</translation>
    </message>
    <message>
        <source>&amp;Relabel</source>
        <translation>&amp;غيّر الحرف</translation>
    </message>
    <message>
        <source>&amp;Label:</source>
        <translation>ال&amp;حرف:</translation>
    </message>
    <message>
        <source>&amp;Form:</source>
        <translation>ال&amp;موضع:</translation>
    </message>
    <message>
        <source>Drag the edges until the box holds just the glyph. In the picture, the arrow keys move the top and right edges, and with Shift the other two.</source>
        <translation>اسحب الحواف حتى يحيط الإطار بالشكل وحده. في الصورة تحرّك مفاتيح الأسهم الحافتين العليا واليمنى، ومع Shift الحافتين الأخريين.</translation>
    </message>
</context>
<context>
    <name>ProfileMenu</name>
    <message>
        <source>&amp;New…</source>
        <translation>&amp;جديد…</translation>
    </message>
    <message>
        <source>&amp;Rename…</source>
        <translation>&amp;تغيير الاسم…</translation>
    </message>
    <message>
        <source>&amp;Delete…</source>
        <translation>&amp;حذف…</translation>
    </message>
    <message>
        <source>&amp;Export…</source>
        <translation>ت&amp;صدير…</translation>
    </message>
    <message>
        <source>&amp;Import…</source>
        <translation>ا&amp;ستيراد…</translation>
    </message>
    <message>
        <source>This document&apos;s profile, {0}, is not here. It uses the default one.</source>
        <translation>ملف تدريب هذا المستند، {0}، غير موجود، فاستُعمل الملف الافتراضي.</translation>
    </message>
    <message>
        <source>New Profile</source>
        <translation>ملف تدريب جديد</translation>
    </message>
    <message>
        <source>Rename Profile</source>
        <translation>تغيير اسم ملف التدريب</translation>
    </message>
    <message>
        <source>Delete the profile “{0}” and all that it has learnt, for good?</source>
        <translation>هل تحذف ملف التدريب «{0}» وكل ما تعلّمه نهائيًا؟</translation>
    </message>
    <message>
        <source>A profile is being trained. Wait for that to finish, or cancel it.</source>
        <translation>التدريب جارٍ على أحد ملفات التدريب. انتظر حتى ينتهي، أو ألغِه.</translation>
    </message>
    <message>
        <source>The profile is now “{0}”.</source>
        <translation>ملف التدريب الآن هو «{0}».</translation>
    </message>
    <message>
        <source>Delete Profile</source>
        <translation>حذف ملف التدريب</translation>
    </message>
    <message>
        <source>Export Profile</source>
        <translation>تصدير ملف التدريب</translation>
    </message>
    <message>
        <source>The profile was written to {0}.</source>
        <translation>كُتب ملف التدريب في {0}.</translation>
    </message>
    <message>
        <source>Import Profile</source>
        <translation>استيراد ملف تدريب</translation>
    </message>
    <message>
        <source>All files</source>
        <translation>كل الملفات</translation>
    </message>
    <message>
        <source>Mirqam profiles</source>
        <translation>ملفات تدريب مِرقَم</translation>
    </message>
    <message>
        <source>Name, such as that of the book or its typeface:</source>
        <translation>الاسم، كاسم الكتاب أو خطّه:</translation>
    </message>
</context>
<context>
    <name>Profiles</name>
    <message>
        <source>default</source>
        <translation>الافتراضي</translation>
    </message>
</context>
<context>
    <name>Refresher</name>
    <message>
        <source>Refresh text</source>
        <translation>تحديث النص</translation>
    </message>
    <message>
        <source>Text read again with what was learnt. Words changed: {0}.</source>
        <translation>أُعيدت قراءة النص بعد التعلّم. الكلمات التي تغيّرت: {0}.</translation>
    </message>
    <message>
        <source>&amp;Undo</source>
        <translation>&amp;تراجع</translation>
    </message>
</context>
<context>
    <name>Teacher</name>
    <message>
        <source>Added to the profile “{0}”. Glyphs: {1}. Lines: {2}.</source>
        <translation>أُضيفت تصحيحاتك إلى ملف التدريب «{0}». أشكال الحروف: {1}. الأسطر: {2}.</translation>
    </message>
</context>
<context>
    <name>TrainingJobs</name>
    <message>
        <source>Folder of Images with .gt.txt Files</source>
        <translation>مجلد الصور وملفات نصوصها</translation>
    </message>
    <message>
        <source>Learning from pairs</source>
        <translation>التعلّم من الصور ونصوصها</translation>
    </message>
    <message>
        <source>Pairs written: {0}.</source>
        <translation>الأسطر المكتوبة مع نصوصها: {0}.</translation>
    </message>
    <message>
        <source>Folder for the Line Pairs</source>
        <translation>مجلد حفظ الأسطر ونصوصها</translation>
    </message>
    <message>
        <source>Writing pairs</source>
        <translation>كتابة الأسطر ونصوصها</translation>
    </message>
    <message>
        <source>Looking for fonts</source>
        <translation>البحث عن الخطوط</translation>
    </message>
    <message>
        <source>Deep training is already under way.</source>
        <translation>التدريب العميق جارٍ الآن.</translation>
    </message>
    <message>
        <source>Deep training</source>
        <translation>التدريب العميق</translation>
    </message>
    <message>
        <source>Learnt from pairs. Glyphs: {0}. Lines: {1}.</source>
        <translation>اكتمل التعلّم من الصور ونصوصها. أشكال الحروف: {0}. الأسطر: {1}.</translation>
    </message>
    <message>
        <source>Pairs skipped: {0}.</source>
        <translation>الملفات المتروكة: {0}.</translation>
    </message>
    <message>
        <source>Show All</source>
        <translation>عرض الكل</translation>
    </message>
    <message>
        <source>Train from a Font</source>
        <translation>التدريب من خط</translation>
    </message>
    <message>
        <source>The glyph engines will learn the letters of this font:</source>
        <translation>ستتعلّم محرّكات الحروف أشكال هذا الخط:</translation>
    </message>
    <message>
        <source>Learning a font</source>
        <translation>تعلّم الخط</translation>
    </message>
    <message>
        <source>Glyphs added: {0}. Choose a glyph engine to read with them.</source>
        <translation>أشكال الحروف المضافة: {0}. اختر أحد محرّكات الحروف لتقرأ بها.</translation>
    </message>
    <message>
        <source>Words mended on the lines set aside: {0}. Broken: {1}.</source>
        <translation>الكلمات التي صلحت في أسطر الاختبار: {0}. والتي فسدت: {1}.</translation>
    </message>
    <message>
        <source>The result is kept.</source>
        <translation>اعتُمدت النتيجة.</translation>
    </message>
    <message>
        <source>That is no better, so nothing was changed.</source>
        <translation>لم تتحسّن القراءة، فلم يتغيّر شيء.</translation>
    </message>
</context>
<context>
    <name>TrainingMenu</name>
    <message>
        <source>T&amp;raining</source>
        <translation>تدري&amp;ب</translation>
    </message>
    <message>
        <source>Add &amp;Glyph…</source>
        <translation>إضافة &amp;شكل حرف…</translation>
    </message>
    <message>
        <source>Draw a Glyph&apos;s &amp;Box</source>
        <translation>&amp;رسم إطار حول شكل حرف</translation>
    </message>
    <message>
        <source>Training &amp;Set…</source>
        <translation>&amp;مجموعة التدريب…</translation>
    </message>
    <message>
        <source>&amp;Profile</source>
        <translation>م&amp;لف التدريب</translation>
    </message>
    <message>
        <source>&amp;Import Line Pairs…</source>
        <translation>ا&amp;ستيراد أسطر ونصوصها…</translation>
    </message>
    <message>
        <source>&amp;Export Line Pairs…</source>
        <translation>ت&amp;صدير الأسطر ونصوصها…</translation>
    </message>
    <message>
        <source>Train from a &amp;Font…</source>
        <translation>التدريب من &amp;خط…</translation>
    </message>
    <message>
        <source>&amp;Deep Training</source>
        <translation>التدريب ال&amp;عميق</translation>
    </message>
</context>
</TS>
