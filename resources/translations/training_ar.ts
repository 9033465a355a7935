<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE TS>
<TS version="2.1" language="ar">
<context>
    <name>BackgroundTuner</name>
    <message>
        <source>Only the neural engine can learn a book by itself. Choose that one.</source>
        <translation>المحرك العصبي وحده يتعلّم الكتاب ذاتيًا، فاختره.</translation>
    </message>
    <message>
        <source>Mirqam can learn this book&apos;s typeface by itself, from the words that it is sure of. You can work meanwhile, and no word changes until you accept it.</source>
        <translation>يستطيع مِرقَم أن يتعلّم خط هذا الكتاب بنفسه من الكلمات التي يثق بقراءتها. يمكنك العمل في أثناء ذلك، ولا تتغيّر كلمة حتى تقبلها.</translation>
    </message>
    <message>
        <source>Learn This Book</source>
        <translation>تعلَّم هذا الكتاب</translation>
    </message>
    <message>
        <source>Learning the typeface</source>
        <translation>تعلُّم الخط</translation>
    </message>
    <message>
        <source>There are too few lines to learn from. Let more pages be read first.</source>
        <translation>الأسطر أقل من أن يُتعلَّم منها. انتظر حتى تُقرأ صفحات أخرى.</translation>
    </message>
    <message>
        <source>The typeface is learnt. In a trial, words mended: {0}, broken: {1}.</source>
        <translation>تعلّم مِرقَم الخط. في التجربة أصلح من الكلمات: {0}، وأفسد: {1}.</translation>
    </message>
    <message>
        <source>What was just learnt is dropped: in a trial it broke more words ({0}) than it mended ({1}). Mirqam reads as before.</source>
        <translation>أُهمل ما تعلّمه الآن: أفسد في التجربة من الكلمات ({0}) أكثر مما أصلح ({1}). يقرأ مِرقَم كما كان يقرأ.</translation>
    </message>
</context>
<context>
    <name>BoxEditor</name>
    <message>
        <source>The glyph&apos;s box</source>
        <translation>إطار شكل الحرف</translation>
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
        <source>The glyph “{0}” was added. Undo takes it out again.</source>
        <translation>أُضيف شكل الحرف «{0}». والتراجع يحذفه من ملف التدريب.</translation>
    </message>
</context>
<context>
    <name>GlyphCheck</name>
    <message>
        <source>What the box holds</source>
        <translation>ما في الإطار</translation>
    </message>
    <message>
        <source>Mirqam reads here:</source>
        <translation>يقرأ مِرقَم هنا:</translation>
    </message>
    <message>
        <source>Mirqam reads nothing in the box. Add it only if it shows “{0}”.</source>
        <translation>لا يقرأ مِرقَم شيئًا في الإطار. لا تضفه إلا إذا كان فيه «{0}».</translation>
    </message>
    <message>
        <source>The box seems to be on the wrong letter: it holds “{1}”, and “{0}” is beside it.</source>
        <translation>يبدو أن الإطار على حرف آخر: فيه «{1}»، و«{0}» بجواره.</translation>
    </message>
    <message>
        <source>The label is “{0}”, but the box looks like “{1}”. Add it only if the picture really shows “{0}”, and nothing more.</source>
        <translation>كتبتَ «{0}»، لكن ما في الإطار يشبه «{1}». لا تضفه إلا إذا كان في الصورة «{0}» حقًا، ولا شيء غيره.</translation>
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
    <name>LessonsDialog</name>
    <message>
        <source>Lessons: {0}</source>
        <translation>الدروس: {0}</translation>
    </message>
    <message>
        <source>When</source>
        <translation>الوقت</translation>
    </message>
    <message>
        <source>From</source>
        <translation>المصدر</translation>
    </message>
    <message>
        <source>What</source>
        <translation>المحتوى</translation>
    </message>
    <message>
        <source>State</source>
        <translation>الحالة</translation>
    </message>
    <message>
        <source>&amp;Take Back…</source>
        <translation>ا&amp;سحب الدرس…</translation>
    </message>
    <message>
        <source>&amp;Learn Its Edits</source>
        <translation>ت&amp;علَّم تعديلاته</translation>
    </message>
    <message>
        <source>To be tried</source>
        <translation>ينتظر التجربة</translation>
    </message>
    <message>
        <source>In use</source>
        <translation>مستعمَل</translation>
    </message>
    <message>
        <source>Held back: used only for tuning</source>
        <translation>مُرجأ: لا يُستعمل إلا في تعلّم الخط</translation>
    </message>
    <message>
        <source>Taken back</source>
        <translation>مسحوب</translation>
    </message>
    <message>
        <source>Earlier</source>
        <translation>سابقًا</translation>
    </message>
    <message>
        <source>The book&apos;s own lines, to learn and try on: {0}</source>
        <translation>أسطر من الكتاب للتعلّم والتجربة: {0}</translation>
    </message>
    <message>
        <source>Glyphs: {0}</source>
        <translation>أشكال الحروف: {0}</translation>
    </message>
    <message>
        <source>Lines: {0}. Glyphs: {1}. Edits: {2}.</source>
        <translation>الأسطر: {0}. أشكال الحروف: {1}. التعديلات: {2}.</translation>
    </message>
    <message>
        <source>There are no lessons yet. Correct some words and save, or add a glyph.</source>
        <translation>لا دروس بعد. صحّح بعض الكلمات ثم احفظ، أو أضف شكل حرف.</translation>
    </message>
    <message>
        <source>Misread or doubted: {0}</source>
        <translation>ما أخطأ في قراءته أو شكّ فيه: {0}</translation>
    </message>
    <message>
        <source>Edits, not learnt: {0}</source>
        <translation>تعديلات لم يتعلّمها: {0}</translation>
    </message>
    <message>
        <source>Forget this lesson for good? The text of your documents stays as it is.</source>
        <translation>هل يُنسى هذا الدرس نهائيًا؟ يبقى نص مستنداتك كما هو.</translation>
    </message>
    <message>
        <source>Take Back</source>
        <translation>سحب الدرس</translation>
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
        <source>This document&apos;s profile, {0}, is not here. It learns for itself.</source>
        <translation>ملف تدريب هذا المستند، {0}، غير موجود هنا. سيتعلّم المستند لنفسه.</translation>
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
    <name>ProfileStatus</name>
    <message>
        <source>learning is off</source>
        <translation>التعلّم متوقف</translation>
    </message>
    <message>
        <source>glyphs: {0}</source>
        <translation>الأشكال: {0}</translation>
    </message>
    <message>
        <source>self-taught</source>
        <translation>تعلّم بنفسه</translation>
    </message>
    <message>
        <source>nothing learnt</source>
        <translation>لم يتعلّم بعد</translation>
    </message>
    <message>
        <source>Profile: {0}. Lessons: {1}. Glyphs: {2}. Click to see the lessons.</source>
        <translation>ملف التدريب: {0}. الدروس: {1}. أشكال الحروف: {2}. انقر لعرض الدروس.</translation>
    </message>
</context>
<context>
    <name>Profiles</name>
    <message>
        <source>This document&apos;s own</source>
        <translation>خاص بهذا المستند</translation>
    </message>
    <message>
        <source>default</source>
        <translation>الافتراضي</translation>
    </message>
</context>
<context>
    <name>Refresher</name>
    <message>
        <source>Reading again with what was learnt</source>
        <translation>إعادة القراءة بما تعلّمه</translation>
    </message>
</context>
<context>
    <name>Teacher</name>
    <message>
        <source>Added to the profile. Glyphs: {0}. Lines: {1}.</source>
        <translation>أُضيف إلى ملف التدريب. أشكال الحروف: {0}. الأسطر: {1}.</translation>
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
        <source>Deep training has stopped, since its samples changed. Start it again.</source>
        <translation>توقف التدريب العميق لأن عيّناته تغيّرت. ابدأه من جديد.</translation>
    </message>
    <message>
        <source>Open a document first, or make a profile in the Training menu.</source>
        <translation>افتح مستندًا أولًا، أو أنشئ ملف تدريب من قائمة التدريب.</translation>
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
        <source>Proposed &amp;Changes</source>
        <translation>الت&amp;غييرات المقترحة</translation>
    </message>
    <message>
        <source>&amp;Lessons…</source>
        <translation>الدرو&amp;س…</translation>
    </message>
    <message>
        <source>Learn This Book by I&amp;tself</source>
        <translation>تعلَّم هذا ال&amp;كتاب ذاتيًا</translation>
    </message>
    <message>
        <source>Learn from My C&amp;orrections</source>
        <translation>تعلَّم من ت&amp;صحيحاتي</translation>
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
    <message>
        <source>Words that would change with what was learnt: {0}.</source>
        <translation>كلمات ستتغيّر بما تعلّمه مِرقَم إن قبلتَ: {0}.</translation>
    </message>
    <message>
        <source>Re&amp;view</source>
        <translation>را&amp;جِعها</translation>
    </message>
    <message>
        <source>No word would change.</source>
        <translation>لا تغييرات مقترحة.</translation>
    </message>
</context>
<context>
    <name>TrainingSetDialog</name>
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
    <name>Updater</name>
    <message>
        <source>What Mirqam learnt from that is taken back.</source>
        <translation>سُحب ما تعلّمه مِرقَم من ذلك.</translation>
    </message>
    <message>
        <source>Lessons…</source>
        <translation>الدروس…</translation>
    </message>
    <message>
        <source>That lesson is held back: in a trial it broke more words ({0}) than it mended ({1}). It is kept for tuning, and your text stays as you typed it.</source>
        <translation>أُرجئ هذا الدرس: فقد أفسد في التجربة من الكلمات ({0}) أكثر مما أصلح ({1}). وهو محفوظ لتعلّم الخط، ويبقى نصك كما كتبته.</translation>
    </message>
    <message>
        <source>Words typed otherwise than they are plainly printed: {0}. They stay in your text, but are not learnt.</source>
        <translation>كلمات كُتبت بخلاف المطبوع الواضح: {0}. تبقى في نصك، لكن مِرقَم لا يتعلّمها.</translation>
    </message>
    <message>
        <source>Learn Them</source>
        <translation>تعلَّمها</translation>
    </message>
</context>
</TS>
