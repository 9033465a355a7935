<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE TS>
<TS version="2.1" language="ar">
<context>
    <name>Bookmarks</name>
    <message>
        <source>Bookmarks and queries</source>
        <translation>العلامات والاستفسارات</translation>
    </message>
    <message>
        <source>Page</source>
        <translation>الصفحة</translation>
    </message>
    <message>
        <source>Word</source>
        <translation>الكلمة</translation>
    </message>
    <message>
        <source>Name or query</source>
        <translation>الاسم أو الاستفسار</translation>
    </message>
    <message>
        <source>Rename…</source>
        <translation>تغيير الاسم…</translation>
    </message>
    <message>
        <source>Remove</source>
        <translation>إزالة</translation>
    </message>
    <message>
        <source>Bookmark a page, or put a query on a word, with the buttons above the text. Queries become comments in a Word file.</source>
        <translation>ضع علامة على صفحة أو استفسارًا على كلمة بالأزرار التي فوق النص. تصير الاستفسارات تعليقات في ملف Word.</translation>
    </message>
    <message>
        <source>Remove bookmark</source>
        <translation>إزالة العلامة</translation>
    </message>
    <message>
        <source>Bookmark</source>
        <translation>علامة</translation>
    </message>
    <message>
        <source>Add bookmark</source>
        <translation>وضع علامة</translation>
    </message>
    <message>
        <source>Rename Bookmark</source>
        <translation>تغيير اسم العلامة</translation>
    </message>
    <message>
        <source>Name:</source>
        <translation>الاسم:</translation>
    </message>
    <message>
        <source>Rename bookmark</source>
        <translation>تغيير اسم العلامة</translation>
    </message>
    <message>
        <source>Remove query</source>
        <translation>إزالة الاستفسار</translation>
    </message>
</context>
<context>
    <name>Changes</name>
    <message>
        <source>Kinds of change</source>
        <translation>أنواع التغيير</translation>
    </message>
    <message>
        <source>All</source>
        <translation>الكل</translation>
    </message>
    <message>
        <source>Vowel marks</source>
        <translation>الحركات</translation>
    </message>
    <message>
        <source>Spaces</source>
        <translation>المسافات</translation>
    </message>
    <message>
        <source>Others</source>
        <translation>غير ذلك</translation>
    </message>
    <message>
        <source>Accept the Ticked</source>
        <translation>اقبل المختار</translation>
    </message>
    <message>
        <source>Refuse All</source>
        <translation>ارفض الكل</translation>
    </message>
    <message>
        <source>Space unticks a wrong change. Enter accepts the ticked and refuses the others, as far as you have seen them. What you refuse is not proposed again.</source>
        <translation>مفتاح المسافة يستثني التغيير الخاطئ. ويقبل Enter المختار ويرفض الباقي مما رأيته. ما ترفضه لا يُقترح ثانية.</translation>
    </message>
    <message>
        <source>Accept This One</source>
        <translation>اقبل هذا</translation>
    </message>
    <message>
        <source>Refuse This One</source>
        <translation>ارفض هذا</translation>
    </message>
    <message>
        <source>Otherwise each page is read again as you come near it.</source>
        <translation>وإلا أُعيدت قراءة كل صفحة حين تقترب منها.</translation>
    </message>
    <message>
        <source>Words that would change: {0}</source>
        <translation>كلمات يُقترح تغييرها: {0}</translation>
    </message>
    <message>
        <source>No word would change.</source>
        <translation>لا تغييرات مقترحة.</translation>
    </message>
    <message>
        <source>Look in the Other Pages ({0})</source>
        <translation>ابحث في باقي الصفحات ({0})</translation>
    </message>
</context>
<context>
    <name>ElsewhereDialog</name>
    <message>
        <source>Fix Elsewhere</source>
        <translation>التصحيح في مواضع أخرى</translation>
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
    <name>FindView</name>
    <message>
        <source>Find</source>
        <translation>بحث</translation>
    </message>
    <message>
        <source>Replace with</source>
        <translation>النص البديل</translation>
    </message>
    <message>
        <source>Whole &amp;word</source>
        <translation>كلمة كاملة</translation>
    </message>
    <message>
        <source>Ignore vowel &amp;marks</source>
        <translation>تجاهل التشكيل</translation>
    </message>
    <message>
        <source>Ignore hamza</source>
        <translation>تجاهل الهمزات</translation>
    </message>
    <message>
        <source>Pattern&amp;s</source>
        <translation>أنماط</translation>
    </message>
    <message>
        <source>{0} is one letter, {1} any letters, {2} a digit, {3} one of these, {4} a line&apos;s start and {5} its end. In the replacement, {6} is what the first of them found.</source>
        <translation>الرمز {0} لحرف واحد، و{1} لأي حروف، و{2} لرقم، و{3} لأحد هذه الحروف، و{4} لأول السطر، و{5} لآخره. وفي النص البديل يقوم {6} مقام ما وجده أول الرموز.</translation>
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
        <source>Matches</source>
        <translation>النتائج</translation>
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
        <source>Previous</source>
        <translation>السابق</translation>
    </message>
    <message>
        <source>Next</source>
        <translation>التالي</translation>
    </message>
    <message>
        <source>Searching…</source>
        <translation>يجري البحث…</translation>
    </message>
    <message>
        <source>No matches</source>
        <translation>لا نتائج</translation>
    </message>
    <message>
        <source>Matches: {0}. Ticked to be replaced: {1}.</source>
        <translation>النتائج: {0}. المختار منها للاستبدال: {1}.</translation>
    </message>
    <message>
        <source>Matches: {0}</source>
        <translation>النتائج: {0}</translation>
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
    <name>Letters</name>
    <message>
        <source>Letters and digits</source>
        <translation>الحروف والأرقام</translation>
    </message>
    <message>
        <source>Earlier Pages</source>
        <translation>صفحات سابقة</translation>
    </message>
    <message>
        <source>Later Pages</source>
        <translation>صفحات تالية</translation>
    </message>
    <message>
        <source>Like shapes stand together, the least sure first. Click a wrong one and type the right letter, or Delete. Enter goes on to later pages.</source>
        <translation>الأشكال المتماثلة متجاورة، وأقلها ثقةً أولها. انقر الخطأ واكتب الحرف الصحيح، أو احذفه. ينتقل Enter إلى الصفحات التالية.</translation>
    </message>
    <message>
        <source>Correct letter</source>
        <translation>تصحيح حرف</translation>
    </message>
    <message>
        <source>{0} on pages {1} to {2}</source>
        <translation>ما قُرئ {0} في الصفحات من {1} إلى {2}</translation>
    </message>
</context>
<context>
    <name>Matches</name>
    <message>
        <source>p. {0}</source>
        <translation>ص {0}</translation>
    </message>
</context>
<context>
    <name>Proposals</name>
    <message>
        <source>Accept changes</source>
        <translation>قبول التغييرات</translation>
    </message>
    <message>
        <source>Refuse changes</source>
        <translation>رفض التغييرات</translation>
    </message>
</context>
<context>
    <name>SuspectWords</name>
    <message>
        <source>Suspect words</source>
        <translation>الكلمات المشتبهة</translation>
    </message>
    <message>
        <source>Only once</source>
        <translation>مرة واحدة</translation>
    </message>
    <message>
        <source>Accept</source>
        <translation>قبول</translation>
    </message>
    <message>
        <source>Skip</source>
        <translation>تخطٍّ</translation>
    </message>
    <message>
        <source>Accept words</source>
        <translation>قبول الكلمات</translation>
    </message>
    <message>
        <source>Correct words</source>
        <translation>تصحيح الكلمات</translation>
    </message>
    <message>
        <source>Pick a reading</source>
        <translation>اختيار قراءة</translation>
    </message>
    <message>
        <source>Delete word</source>
        <translation>حذف الكلمة</translation>
    </message>
    <message>
        <source>Accept {0}</source>
        <translation>قبول {0}</translation>
    </message>
    <message>
        <source>Correct {0}</source>
        <translation>تصحيح {0}</translation>
    </message>
    <message>
        <source>Read as {0}: {1}</source>
        <translation>ما قُرئ {0}: {1}</translation>
    </message>
    <message>
        <source>Enter accepts all that are ticked. A digit, or typing and Enter, corrects them all. Space leaves one out. Tab skips.</source>
        <translation>يقبل Enter المختار كله. ولتصحيحه كله اضغط رقم قراءة، أو اكتب الصواب ثم Enter. مفتاح المسافة يستثني كلمة، وTab يتخطى.</translation>
    </message>
    <message>
        <source>Words that are in doubt only once</source>
        <translation>كلمات اشتبهت مرة واحدة</translation>
    </message>
    <message>
        <source>Correct the wrong ones: click a reading, or click the text and type. Then Enter accepts the rest. Space leaves one out.</source>
        <translation>صحّح الخطأ منها: انقر قراءةً، أو انقر النص واكتب. ثم يقبل Enter الباقي. مفتاح المسافة يستثني كلمة.</translation>
    </message>
    <message>
        <source>That was the end of the list.</source>
        <translation>انتهت القائمة.</translation>
    </message>
    <message>
        <source>Suspects that are left: {0}.</source>
        <translation>الكلمات المشتبهة الباقية: {0}.</translation>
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
        <source>Typing</source>
        <translation>الكتابة</translation>
    </message>
</context>
<context>
    <name>WordField</name>
    <message>
        <source>Correction</source>
        <translation>التصحيح</translation>
    </message>
</context>
<context>
    <name>WordImages</name>
    <message>
        <source>Images of the words</source>
        <translation>صور الكلمات</translation>
    </message>
</context>
<context>
    <name>_Tiles</name>
    <message>
        <source>{0}, page {1}</source>
        <translation>{0}، الصفحة {1}</translation>
    </message>
</context>
</TS>
