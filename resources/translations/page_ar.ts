<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE TS>
<TS version="2.1" language="ar">
<context>
    <name>Legend</name>
    <message>
        <source>Suspect</source>
        <translation>كلمة مشتبهة</translation>
    </message>
    <message>
        <source>Not read: click it</source>
        <translation>لم يُقرأ: انقره</translation>
    </message>
    <message>
        <source>Colours on the page: {0}</source>
        <translation>ألوان الصفحة: {0}</translation>
    </message>
</context>
<context>
    <name>PageCanvas</name>
    <message>
        <source>Page image</source>
        <translation>صورة الصفحة</translation>
    </message>
</context>
<context>
    <name>PageList</name>
    <message>
        <source>Could not be read</source>
        <translation>تعذّرت قراءتها</translation>
    </message>
    <message>
        <source>Being read</source>
        <translation>قيد القراءة</translation>
    </message>
    <message>
        <source>Not read yet</source>
        <translation>لم تُقرأ بعد</translation>
    </message>
    <message>
        <source>Checked</source>
        <translation>مدقّقة</translation>
    </message>
    <message>
        <source>Suspects: {0}</source>
        <translation>الكلمات المشتبهة: {0}</translation>
    </message>
    <message>
        <source>Page {0}</source>
        <translation>الصفحة {0}</translation>
    </message>
</context>
<context>
    <name>PageOperations</name>
    <message>
        <source>Remove pages</source>
        <translation>حذف الصفحات</translation>
    </message>
    <message>
        <source>Pages removed: {0}.</source>
        <translation>الصفحات المحذوفة: {0}.</translation>
    </message>
    <message>
        <source>Move pages</source>
        <translation>نقل الصفحات</translation>
    </message>
    <message>
        <source>Rotate pages</source>
        <translation>تدوير الصفحات</translation>
    </message>
    <message>
        <source>Change page type</source>
        <translation>تغيير نوع الصفحة</translation>
    </message>
    <message>
        <source>Change clean-up</source>
        <translation>تغيير التنقية</translation>
    </message>
    <message>
        <source>Read again</source>
        <translation>إعادة القراءة</translation>
    </message>
    <message>
        <source>Change engine</source>
        <translation>تغيير المحرّك</translation>
    </message>
    <message>
        <source>Change language</source>
        <translation>تغيير اللغة</translation>
    </message>
    <message>
        <source>Find zones</source>
        <translation>كشف المناطق</translation>
    </message>
    <message>
        <source>Pages that take these zones: {0}.</source>
        <translation>الصفحات التي تأخذ هذه المناطق: {0}.</translation>
    </message>
    <message>
        <source>Apply zones</source>
        <translation>تطبيق المناطق</translation>
    </message>
    <message>
        <source>Pages left as they are, because they are checked or the zones would cut or reorder lines that you corrected: {0}.</source>
        <translation>صفحات تُركت كما هي، لأنها مدقّقة أو لأن المناطق تقطع أسطرًا صححتها أو تغيّر ترتيبها: {0}.</translation>
    </message>
    <message>
        <source>Reading again. Lines that you corrected or checked are kept as they are.</source>
        <translation>تُعاد القراءة، وتبقى الأسطر التي صحّحتها أو دقّقتها كما هي.</translation>
    </message>
</context>
<context>
    <name>Thumbnails</name>
    <message>
        <source>Pages</source>
        <translation>الصفحات</translation>
    </message>
</context>
<context>
    <name>Tools</name>
    <message>
        <source>&amp;Select</source>
        <translation>تحديد</translation>
    </message>
    <message>
        <source>Draw a &amp;Text Zone</source>
        <translation>رسم منطقة نص</translation>
    </message>
    <message>
        <source>Draw a Ta&amp;ble</source>
        <translation>رسم منطقة جدول</translation>
    </message>
    <message>
        <source>Draw a &amp;Picture</source>
        <translation>رسم منطقة صورة</translation>
    </message>
    <message>
        <source>Draw a Zone to &amp;Ignore</source>
        <translation>رسم منطقة مهملة</translation>
    </message>
    <message>
        <source>Draw a Zone of &amp;Handwritten Letters</source>
        <translation>رسم منطقة حروف بخط اليد</translation>
    </message>
    <message>
        <source>&amp;Number the Zones</source>
        <translation>ترقيم المناطق</translation>
    </message>
    <message>
        <source>Add or Remove a Table &amp;Row</source>
        <translation>إضافة صف إلى الجدول أو حذفه</translation>
    </message>
    <message>
        <source>Add or Remove a Table &amp;Column</source>
        <translation>إضافة عمود إلى الجدول أو حذفه</translation>
    </message>
    <message>
        <source>Merge or Split Table Cells</source>
        <translation>دمج خلايا الجدول أو فصلها</translation>
    </message>
    <message>
        <source>Click in a table to add a divider, or on one to remove it. Esc ends.</source>
        <translation>انقر داخل جدول لإضافة فاصل، أو على فاصل لحذفه. للإنهاء: Esc.</translation>
    </message>
    <message>
        <source>Click the zones in the order in which they are read. Esc ends.</source>
        <translation>انقر المناطق بترتيب قراءتها. للإنهاء: Esc.</translation>
    </message>
    <message>
        <source>Drag over cells to merge them, or click one to split it. Esc ends.</source>
        <translation>اسحب فوق الخلايا لدمجها، أو انقر خلية لفصلها. للإنهاء: Esc.</translation>
    </message>
</context>
<context>
    <name>ZoneTemplates</name>
    <message>
        <source>&amp;Apply These Zones To</source>
        <translation>تطبيق هذه المناطق على</translation>
    </message>
    <message>
        <source>Te&amp;mplates</source>
        <translation>القوالب</translation>
    </message>
    <message>
        <source>Save Template</source>
        <translation>حفظ القالب</translation>
    </message>
    <message>
        <source>Name for this page&apos;s zones:</source>
        <translation>اسم لمناطق هذه الصفحة:</translation>
    </message>
    <message>
        <source>Replace the template {0}?</source>
        <translation>أتريد الكتابة فوق القالب {0}؟</translation>
    </message>
    <message>
        <source>The template {0} is saved.</source>
        <translation>حُفظ القالب {0}.</translation>
    </message>
    <message>
        <source>Delete Template</source>
        <translation>حذف القالب</translation>
    </message>
    <message>
        <source>Delete the template {0}?</source>
        <translation>أتريد حذف القالب {0}؟</translation>
    </message>
    <message>
        <source>&amp;Save These Zones as a Template…</source>
        <translation>حفظ هذه المناطق قالبًا…</translation>
    </message>
    <message>
        <source>&amp;Delete Template…</source>
        <translation>حذف القالب…</translation>
    </message>
    <message>
        <source>&amp;Selected Pages</source>
        <translation>الصفحات المحدّدة</translation>
    </message>
    <message>
        <source>&amp;All Pages</source>
        <translation>كل الصفحات</translation>
    </message>
    <message>
        <source>&amp;Odd Pages</source>
        <translation>الصفحات الفردية</translation>
    </message>
    <message>
        <source>&amp;Even Pages</source>
        <translation>الصفحات الزوجية</translation>
    </message>
</context>
<context>
    <name>Zoning</name>
    <message>
        <source>Draw zone</source>
        <translation>رسم منطقة</translation>
    </message>
    <message>
        <source>Move or resize zone</source>
        <translation>نقل المنطقة أو تغيير حجمها</translation>
    </message>
    <message>
        <source>Change zone kind</source>
        <translation>تغيير نوع المنطقة</translation>
    </message>
    <message>
        <source>Change zone role</source>
        <translation>تغيير دور المنطقة</translation>
    </message>
    <message>
        <source>Correct table</source>
        <translation>تصحيح الجدول</translation>
    </message>
    <message>
        <source>Read zone again</source>
        <translation>إعادة قراءة المنطقة</translation>
    </message>
    <message>
        <source>Delete zone</source>
        <translation>حذف المنطقة</translation>
    </message>
    <message>
        <source>Reorder zones</source>
        <translation>ترتيب المناطق</translation>
    </message>
    <message>
        <source>Corrected lines that were removed with this change: {0}.</source>
        <translation>الأسطر المصحّحة التي حُذفت بهذا التغيير: {0}.</translation>
    </message>
</context>
</TS>
