<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE TS>
<TS version="2.1" language="ar">
<context>
    <name></name>
    <message>
        <source></source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>{folder} holds no images or PDFs: choose the folder that they are in.</source>
        <translation>ليس في {folder} صور ولا ملفات PDF: اختر المجلد الذي هي فيه.</translation>
    </message>
    <message>
        <source>Only the neural engine can learn a book by itself. Choose that one.</source>
        <translation>المحرّك العصبي وحده يتعلّم الكتاب من تلقاء نفسه، فاختره.</translation>
    </message>
    <message>
        <source>{name} could not be opened</source>
        <translation>تعذّر فتح {name}</translation>
    </message>
    <message>
        <source>{name} could not be written</source>
        <translation>تعذّرت كتابة {name}</translation>
    </message>
    <message>
        <source>{name} could not be read</source>
        <translation>تعذّرت قراءة {name}</translation>
    </message>
    <message>
        <source>{lead}. {error}</source>
        <translation>{lead}. {error}</translation>
    </message>
    <message>
        <source>{lead} ({reason}).</source>
        <translation>{lead} ({reason}).</translation>
    </message>
    <message>
        <source>{path} holds corrections, so it is kept: move it or write elsewhere.</source>
        <translation>في {path} تصحيحات فأُبقي عليه: انقله أو اكتب في مكان آخر.</translation>
    </message>
    <message>
        <source>{name} is read-only. Save it elsewhere.</source>
        <translation>الملف {name} للقراءة فقط. احفظه في مكان آخر.</translation>
    </message>
    <message>
        <source>{name} is open in another window, here or on another computer. Close it there first.</source>
        <translation>{name} مفتوح في نافذة أخرى، هنا أو على حاسوب آخر. أغلقه هناك أولًا.</translation>
    </message>
    <message>
        <source>The disk is too full for {name}. Free some space, or save it elsewhere.</source>
        <translation>لا يتسع القرص لـ{name}. أفرغ بعض المساحة، أو احفظه في مكان آخر.</translation>
    </message>
    <message>
        <source>Mirqam may not use {name} or its folder. Choose another folder.</source>
        <translation>لا يُسمح لمِرقَم باستعمال {name} أو مجلده. اختر مجلدًا آخر.</translation>
    </message>
    <message>
        <source>The disk failed on {name}. Check that it is connected and has room.</source>
        <translation>أخفق القرص في {name}. تأكّد من أنه موصول وأن فيه متّسعًا.</translation>
    </message>
    <message>
        <source>{name} was made by a newer version of Mirqam. Update Mirqam to open it.</source>
        <translation>أُنشئ {name} بإصدار أحدث من مِرقَم. حدّث مِرقَم لفتحه.</translation>
    </message>
    <message>
        <source>{name} is damaged or is not a Mirqam document. It was left as it is; open a backup, or the original scans.</source>
        <translation>الملف {name} تالف أو ليس من مستندات مِرقَم، وقد تُرك كما هو. افتح نسخة احتياطية أو الصور الأصلية.</translation>
    </message>
    <message>
        <source>{name} was not found. It may have been moved or renamed.</source>
        <translation>لم يُعثر على {name}. ربما نُقل أو غُيّر اسمه.</translation>
    </message>
    <message>
        <source>{name} has been moved or deleted. Save it again.</source>
        <translation>نُقل الملف {name} أو حُذف. احفظه من جديد.</translation>
    </message>
    <message>
        <source>The image {image} is damaged or missing in {name}. Its text is kept. Add the file again to see the image.</source>
        <translation>الصورة {image} تالفة أو مفقودة في {name}، ونصها محفوظ. أضف الملف من جديد لترى الصورة.</translation>
    </message>
    <message>
        <source>Another program is changing {name}. Save it under another name.</source>
        <translation>برنامج آخر يغيّر {name}. احفظه باسم آخر.</translation>
    </message>
    <message>
        <source>{name} cannot be written ({reason}). Choose another name or folder.</source>
        <translation>تعذّرت كتابة {name} ({reason}). اختر اسمًا آخر أو مجلدًا آخر.</translation>
    </message>
    <message>
        <source>Unsaved work cannot be kept in {folder} ({reason}). Save the document.</source>
        <translation>تعذّر الاحتفاظ بالعمل غير المحفوظ في {folder} ({reason}). احفظ المستند.</translation>
    </message>
    <message>
        <source>The document has been closed. Open it again.</source>
        <translation>أُغلق المستند. افتحه من جديد.</translation>
    </message>
    <message>
        <source>{name} is protected: give its password.</source>
        <translation>الملف {name} محمي: أدخل كلمة مروره.</translation>
    </message>
    <message>
        <source>The replacement names wildcard {last}, but there are not so many.</source>
        <translation>يشير النص البديل إلى الرمز رقم {last}، ورموز النمط أقل من ذلك.</translation>
    </message>
    <message>
        <source>A [ in the pattern has no ] after it. To find the sign itself, type [[].</source>
        <translation>في النمط قوس معقوف مفتوح لم يُغلق. للبحث عن القوس نفسه ضعه بين قوسين معقوفين.</translation>
    </message>
    <message>
        <source>A pattern may have at most {most} stars. Take some out.</source>
        <translation>لا يزيد عدد النجوم في النمط على {most}. احذف بعضها.</translation>
    </message>
    <message>
        <source>The word list cannot be saved in {folder} ({reason}). Check that the disk has room and the folder may be written.</source>
        <translation>تعذّر حفظ قائمة الكلمات في {folder} ({reason}). تأكّد من أن في القرص متّسعًا وأن الكتابة في المجلد مسموحة.</translation>
    </message>
    <message>
        <source>The word list {path} cannot be read ({reason}), so it is not used or changed. Close any program that has it open, and check that you may read it.</source>
        <translation>تعذّرت قراءة قائمة الكلمات {path} ({reason})، فلن تُستعمل ولن تُغيَّر. أغلق أي برنامج يفتحها، وتحقق من أن لك إذنًا بقراءتها.</translation>
    </message>
    <message>
        <source>The word list {path} is damaged or in an unknown encoding, so it is not used or changed. Open it in a text editor, and save it as UTF-8.</source>
        <translation>قائمة الكلمات {path} تالفة أو بترميز غير معروف، فلن تُستعمل ولن تُغيَّر. افتحها في محرر نصوص واحفظها بترميز UTF-8.</translation>
    </message>
    <message>
        <source>There is no file {path}. Check the font&apos;s name.</source>
        <translation>لا ملف باسم {path}. تحقّق من اسم الخط.</translation>
    </message>
    <message>
        <source>{name} has no Arabic alphabet. Choose an Arabic font.</source>
        <translation>ليس في {name} حروف عربية. اختر خطًا عربيًا.</translation>
    </message>
    <message>
        <source>{name} cannot be read as a font ({reason}). Choose a .ttf or .otf file.</source>
        <translation>تعذّرت قراءة {name} خطًا ({reason}). اختر ملفًا من نوع ttf أو otf.</translation>
    </message>
    <message>
        <source>The starter glyphs are missing from {folder}. Install Mirqam again.</source>
        <translation>أشكال الحروف الأولية مفقودة من {folder}. أعد تثبيت مِرقَم.</translation>
    </message>
    <message>
        <source>{name} is from another version. Install Mirqam again.</source>
        <translation>الملف {name} من إصدار آخر. أعد تثبيت مِرقَم.</translation>
    </message>
    <message>
        <source>There is no engine called {name}. Choose from {choices}.</source>
        <translation>لا محرّك باسم {name}. اختر من: {choices}.</translation>
    </message>
    <message>
        <source>The scan cannot be opened, so its pictures are left out.</source>
        <translation>تعذّر فتح صورة الصفحة، فحُذفت الصور التي فيها.</translation>
    </message>
    <message>
        <source>There are no pages to write to {name}: open or choose some.</source>
        <translation>لا صفحات تُكتب في {name}: افتح صفحات أو اخترها.</translation>
    </message>
    <message>
        <source>The format {name} can only be written to a named file.</source>
        <translation>لا تُكتب الصيغة {name} إلا في ملف له اسم.</translation>
    </message>
    <message>
        <source>There is no format called {name}: choose from {choices}.</source>
        <translation>لا صيغة باسم {name}. اختر من: {choices}.</translation>
    </message>
    <message>
        <source>There is no language {name}: choose ar or fa.</source>
        <translation>لا توجد لغة باسم {name}: اختر ar أو fa.</translation>
    </message>
    <message>
        <source>Left out as a running head or page number: {text}</source>
        <translation>حُذف لأنه ترويسة أو رقم صفحة: {text}</translation>
    </message>
    <message>
        <source>{pages}: {remark}</source>
        <translation>{pages}: {remark}</translation>
    </message>
    <message>
        <source>{path} cannot be written ({reason}): check that it is not open in another program, that its folder exists and is writable, and that the disk has room.</source>
        <translation>تعذّرت كتابة {path} ({reason}): تأكّد من أنه غير مفتوح في برنامج آخر، وأن مجلده موجود والكتابة فيه مسموحة، وأن في القرص متّسعًا.</translation>
    </message>
    <message>
        <source>PAGE XML holds one page to a file: write it to a folder.</source>
        <translation>صيغة PAGE XML تحفظ صفحة واحدة في كل ملف: اكتبها في مجلد.</translation>
    </message>
    <message>
        <source>The page may hold covered or hidden text, so it is copied as a picture of what it shows, without its links and comments.</source>
        <translation>قد يكون في الصفحة نص مغطّى أو مخفي، فنُسخت صورةً لما يظهر منها، بلا روابطها وتعليقاتها.</translation>
    </message>
    <message>
        <source>Form fields show their values, but can no longer be filled in.</source>
        <translation>تظهر قيم حقول الاستمارة، لكن لم يعد ملؤها ممكنًا.</translation>
    </message>
    <message>
        <source>The digital signature is taken out of this copy, as adding text would break it. Keep the original as the signed document.</source>
        <translation>أُزيل التوقيع الرقمي من هذه النسخة لأن إضافة النص تبطله. احتفظ بالأصل، فهو المستند الموقّع.</translation>
    </message>
    <message>
        <source>The original has a password, but this copy has none.</source>
        <translation>الأصل محمي بكلمة مرور، أما هذه النسخة فلا.</translation>
    </message>
    <message>
        <source>The photograph is flattened, and cropped to its sheet of paper.</source>
        <translation>سُوّيت الصورة، وقُصّت على حدود ورقتها.</translation>
    </message>
    <message>
        <source>Ignored zones cannot be searched, but the PDF still shows them.</source>
        <translation>لا يشمل البحث المناطق المهملة، لكنها تبقى ظاهرة في ملف PDF.</translation>
    </message>
    <message>
        <source>The original is PDF/A, but this copy cannot be.</source>
        <translation>الأصل بصيغة PDF/A، ولا يمكن أن تكون هذه النسخة كذلك.</translation>
    </message>
    <message>
        <source>{name} was made by a newer Mirqam. Update Mirqam to use it.</source>
        <translation>أُنشئ {name} بإصدار أحدث من مِرقَم. حدّث مِرقَم لاستعماله.</translation>
    </message>
    <message>
        <source>{name} is not a usable template: {reason}. Mend it or save it again.</source>
        <translation>لا يصلح {name} قالبًا: {reason}. أصلحه أو أعد حفظه.</translation>
    </message>
    <message>
        <source>There is no template called {name}. Give the path of a template file, or choose from {choices}.</source>
        <translation>لا قالب باسم {name}. اذكر مسار ملف قالب، أو اختر من: {choices}.</translation>
    </message>
    <message>
        <source>The template {path} cannot be opened ({reason}). Choose a readable file.</source>
        <translation>تعذّر فتح القالب {path} ({reason}). اختر ملفًا تمكن قراءته.</translation>
    </message>
    <message>
        <source>“{name}” is the name of a page type. Choose another name.</source>
        <translation>«{name}» اسم لنوع من أنواع الصفحات. اختر اسمًا آخر.</translation>
    </message>
    <message>
        <source>A template cannot be called “{name}”. Use up to 100 letters, digits and spaces.</source>
        <translation>لا يصلح «{name}» اسمًا لقالب. استعمل حروفًا وأرقامًا ومسافات لا تزيد على 100.</translation>
    </message>
    <message>
        <source>The template cannot be saved in {folder} ({reason}). Check that the folder is writable and that the disk is not full.</source>
        <translation>تعذّر حفظ القالب في {folder} ({reason}). تأكّد من أن الكتابة في المجلد مسموحة وأن القرص غير ممتلئ.</translation>
    </message>
    <message>
        <source>You have no template called {name}.</source>
        <translation>ليس لديك قالب باسم {name}.</translation>
    </message>
    <message>
        <source>The template {path} cannot be deleted ({reason}). Check that its folder is writable.</source>
        <translation>تعذّر حذف القالب {path} ({reason}). تأكّد من أن الكتابة في مجلده مسموحة.</translation>
    </message>
    <message>
        <source>{name} is in use by another program. Try again in a moment.</source>
        <translation>{name} قيد الاستعمال في برنامج آخر. أعد المحاولة بعد قليل.</translation>
    </message>
    <message>
        <source>{name} cannot be written, because the disk is full. Free some space.</source>
        <translation>تتعذر الكتابة في {name} لأن القرص ممتلئ. أخلِ بعض المساحة.</translation>
    </message>
    <message>
        <source>{name} cannot be written, because it is read-only. Import a copy of it.</source>
        <translation>تتعذر الكتابة في {name} لأنه للقراءة فقط. استورد نسخة منه.</translation>
    </message>
    <message>
        <source>{name} cannot be opened. Check that it exists and that you may use it.</source>
        <translation>يتعذر فتح {name}. تحقق من وجوده ومن أن لك صلاحية استعماله.</translation>
    </message>
    <message>
        <source>{name} cannot be read or written. Check the disk that it is on.</source>
        <translation>تتعذر قراءة {name} أو الكتابة فيه. افحص القرص الذي عليه.</translation>
    </message>
    <message>
        <source>{name} is not a Mirqam profile. Choose a file that Mirqam exported.</source>
        <translation>{name} ليس ملف تدريب لمِرقَم. اختر ملفًا صدّره مِرقَم.</translation>
    </message>
    <message>
        <source>{name} is damaged. Import a copy that you exported earlier, or start a new profile.</source>
        <translation>{name} تالف. استورد نسخة صدّرتها من قبل، أو ابدأ ملف تدريب جديدًا.</translation>
    </message>
    <message>
        <source>The folder {folder} cannot be made: {reason}.</source>
        <translation>تعذّر إنشاء المجلد {folder}: {reason}.</translation>
    </message>
    <message>
        <source>{path} cannot be written: {reason}.</source>
        <translation>تعذّرت كتابة {path}: {reason}.</translation>
    </message>
    <message>
        <source>There is no language {language}. Choose from {choices}.</source>
        <translation>لا لغة باسم {language}. اختر من: {choices}.</translation>
    </message>
    <message>
        <source>Only the neural engine reads Persian. Choose that one.</source>
        <translation>لا يقرأ الفارسية إلا المحرّك العصبي، فاختره.</translation>
    </message>
    <message>
        <source>There is no profile {name}. Your profiles are: {choices}.</source>
        <translation>لا ملف تدريب باسم {name}. ملفاتك هي: {choices}.</translation>
    </message>
    <message>
        <source>{name} cannot be renamed: {reason}.</source>
        <translation>تعذّر تغيير اسم {name}: {reason}.</translation>
    </message>
    <message>
        <source>{name} cannot be deleted: {reason}.</source>
        <translation>تعذّر حذف {name}: {reason}.</translation>
    </message>
    <message>
        <source>{path} cannot be written ({reason}). Choose another place.</source>
        <translation>تعذّرت كتابة {path} ({reason}). اختر مكانًا آخر.</translation>
    </message>
    <message>
        <source>A profile&apos;s name has 1 to {most} characters, does not start with a dot, and has none of \ / : * ? &quot; &lt; &gt; |</source>
        <translation>اسم ملف التدريب من حرف إلى {most} حرفًا، ولا يبدأ بنقطة، وليس فيه شيء من \ / : * ? &quot; &lt; &gt; |</translation>
    </message>
    <message>
        <source>Windows keeps the name {name} for a device. Choose another name.</source>
        <translation>الاسم {name} محجوز في ويندوز لأحد الأجهزة. اختر اسمًا آخر.</translation>
    </message>
    <message>
        <source>There is already a profile called {name}. Choose another name.</source>
        <translation>يوجد ملف تدريب باسم {name}. اختر اسمًا آخر.</translation>
    </message>
    <message>
        <source>{name} is empty.</source>
        <translation>الملف {name} فارغ.</translation>
    </message>
    <message>
        <source>{name} is not the text that {image} shows.</source>
        <translation>ليس {name} هو النص الظاهر في {image}.</translation>
    </message>
    <message>
        <source>{folder} cannot be written: {reason}.</source>
        <translation>تعذّرت كتابة {folder}: {reason}.</translation>
    </message>
    <message>
        <source>Deep training needs at least {least} proofread lines, and {name} has {lines}. Proofread another page first.</source>
        <translation>أقل ما يحتاج إليه التدريب العميق من الأسطر المدقّقة {least}، وفي {name} منها {lines}. دقّق صفحة أخرى أولًا.</translation>
    </message>
    <message>
        <source> ({width} × {height} pixels)</source>
        <translation> ({width} × {height} بكسل)</translation>
    </message>
    <message>
        <source>{name} is too large{size}: the limit is {millions} million pixels and {side} a side, so scan it at a lower resolution.</source>
        <translation>الملف {name} كبير جدًا{size}: الحد {millions} مليون بكسل و{side} للضلع، فامسحه بدقة أقل.</translation>
    </message>
    <message>
        <source>{name} unpacks to more than {gigabytes} GB, or holds a file of more than {megabytes} MB: unpack it, and open the folder.</source>
        <translation>يزيد حجم {name} بعد فكّه على {gigabytes} غيغابايت، أو فيه ملف يزيد على {megabytes} ميغابايت: فكّ ضغطه ثم افتح المجلد.</translation>
    </message>
    <message>
        <source>{name} has more than {most} pages: split it into smaller files.</source>
        <translation>عدد صفحات {name} يزيد على {most}: قسّمه ملفات أصغر.</translation>
    </message>
    <message>
        <source>This page has more than {most} lines or table entries: cut the image into parts.</source>
        <translation>في هذه الصفحة أكثر من {most} سطر أو مدخل في جدول: قسّم الصورة إلى أجزاء.</translation>
    </message>
    <message>
        <source>This page has a table of more than {most} cells: cut the image into parts.</source>
        <translation>في هذه الصفحة جدول فيه أكثر من {most} خلية: قسّم الصورة إلى أجزاء.</translation>
    </message>
    <message>
        <source>{name} has no image of the same name beside it.</source>
        <translation>ليس بجانب {name} صورة بالاسم نفسه.</translation>
    </message>
    <message>
        <source>{name} has no text in {truth} beside it.</source>
        <translation>ليس بجانب {name} نص في {truth}.</translation>
    </message>
    <message>
        <source>{name} is empty: type the text of its image in it.</source>
        <translation>الملف {name} فارغ: اكتب فيه نص صورته.</translation>
    </message>
    <message>
        <source>The folder {folder} cannot be opened: {reason}.</source>
        <translation>تعذّر فتح المجلد {folder}: {reason}.</translation>
    </message>
    <message>
        <source>{folder} holds no pairs: each image needs its text in NAME.gt.txt.</source>
        <translation>ليس في {folder} أزواج: تحتاج كل صورة إلى نصها في ملف باسمها ينتهي بـ⁦.gt.txt⁩.</translation>
    </message>
    <message>
        <source>{name} is too large to be the text of one image.</source>
        <translation>الملف {name} أكبر من أن يكون نص صورة واحدة.</translation>
    </message>
    <message>
        <source>{name} cannot be read: {reason}.</source>
        <translation>تعذّرت قراءة {name}: {reason}.</translation>
    </message>
    <message>
        <source>{name} is damaged. Save it again as UTF-8 text.</source>
        <translation>الملف {name} تالف. أعد حفظه نصًا بترميز UTF-8.</translation>
    </message>
    <message>
        <source>{name} is not plain text. Save it again as UTF-8 text.</source>
        <translation>ليس {name} نصًا عاديًا. أعد حفظه نصًا بترميز UTF-8.</translation>
    </message>
    <message>
        <source>{name} is not an archive of images or PDFs: choose those.</source>
        <translation>الملف {name} ليس أرشيفًا لصور أو ملفات PDF: اختر صورًا أو ملفات PDF.</translation>
    </message>
    <message>
        <source>{name} has a password: unpack it, and open the folder.</source>
        <translation>الأرشيف {name} محمي بكلمة مرور: فكّ ضغطه ثم افتح المجلد.</translation>
    </message>
    <message>
        <source>{name} is packed in a rare way: unpack it, and open the folder.</source>
        <translation>الأرشيف {name} مضغوط بطريقة نادرة: فكّ ضغطه ثم افتح المجلد.</translation>
    </message>
    <message>
        <source>“{text}” is not a choice of pages: write it like 1-3,7,10-</source>
        <translation>ليس «{text}» اختيارًا صحيحًا للصفحات: اكتبه على مثال ⁦1-3,7,10-⁩</translation>
    </message>
    <message>
        <source>1 page</source>
        <translation>صفحة واحدة</translation>
    </message>
    <message>
        <source>{count} pages</source>
        <translation>{count} من الصفحات</translation>
    </message>
    <message>
        <source>{name} has only {pages}: choose pages that it has.</source>
        <translation>ليس في {name} إلا {pages}: اختر صفحات موجودة فيه.</translation>
    </message>
    <message>
        <source>{name} is not an image or PDF that Mirqam can read: save it as PNG, JPEG, TIFF or PDF.</source>
        <translation>ليس {name} صورة ولا ملف PDF مما يقرؤه مِرقَم: احفظه بصيغة PNG أو JPEG أو TIFF أو PDF.</translation>
    </message>
    <message>
        <source>{name} does not fit in memory: close other programs.</source>
        <translation>لا تتسع الذاكرة لـ{name}: أغلق البرامج الأخرى.</translation>
    </message>
    <message>
        <source>{name} is empty: copy or scan it again.</source>
        <translation>الملف {name} فارغ: أعد نسخه أو مسحه.</translation>
    </message>
    <message>
        <source>{name} is an archive that Mirqam cannot open: unpack it, and open the folder.</source>
        <translation>الملف {name} أرشيف لا يستطيع مِرقَم فتحه: فكّ ضغطه ثم افتح المجلد.</translation>
    </message>
    <message>
        <source>The password for {name} is wrong: try it again.</source>
        <translation>كلمة مرور {name} خاطئة: حاول مرة أخرى.</translation>
    </message>
    <message>
        <source>{name} is locked by a certificate or a rights service: ask for a copy that is not.</source>
        <translation>الملف {name} مقفل بشهادة أو بخدمة حقوق: اطلب نسخة غير مقفلة.</translation>
    </message>
    <message>
        <source>{name} has no pages: copy or scan it again.</source>
        <translation>ليس في {name} صفحات: أعد نسخه أو مسحه.</translation>
    </message>
    <message>
        <source>{name} is a rare kind of TIFF: save it again with 8 bits and LZW.</source>
        <translation>الملف {name} نوع نادر من TIFF: أعد حفظه بعمق 8 بتات وبضغط LZW.</translation>
    </message>
    <message>
        <source>Scanning needs SANE: install sane-utils on Debian or Ubuntu, or sane-backends on Fedora, Arch or Homebrew.</source>
        <translation>يحتاج المسح إلى SANE: ثبّت sane-utils في دبيان أو أوبونتو، أو sane-backends في فيدورا أو آرتش أو Homebrew.</translation>
    </message>
    <message>
        <source>This scanner has no feeder: scan from its glass.</source>
        <translation>ليس لهذا الماسح وحدة تغذية: امسح من لوحه الزجاجي.</translation>
    </message>
    <message>
        <source>The scanner does not answer: check its power and its cable.</source>
        <translation>الماسح لا يستجيب: تحقّق من تشغيله ومن سلكه.</translation>
    </message>
    <message>
        <source>The paper is jammed: clear the feeder, then scan the rest.</source>
        <translation>انحشر الورق: أخرجه من وحدة التغذية ثم امسح الباقي.</translation>
    </message>
    <message>
        <source>Several sheets were fed at once: part them, then scan the rest.</source>
        <translation>سُحبت عدة أوراق معًا: افصل بينها ثم امسح الباقي.</translation>
    </message>
    <message>
        <source>The scanner refused {dpi} dpi, and kept to {kept}: choose another resolution.</source>
        <translation>رفض الماسح الدقة {dpi} نقطة في البوصة وبقي على {kept}: اختر دقة أخرى.</translation>
    </message>
    <message>
        <source>The scanner&apos;s cover is open: close it and scan again.</source>
        <translation>غطاء الماسح مفتوح: أغلقه وأعد المسح.</translation>
    </message>
    <message>
        <source>The scanner is busy: close other scanning programs and try again.</source>
        <translation>الماسح مشغول: أغلق برامج المسح الأخرى وحاول مرة أخرى.</translation>
    </message>
    <message>
        <source>You may not use this scanner: ask an administrator for access.</source>
        <translation>لا يُسمح لك باستعمال هذا الماسح: اطلب الإذن من مدير النظام.</translation>
    </message>
    <message>
        <source>The feeder is empty: load the pages and scan again.</source>
        <translation>وحدة التغذية فارغة: ضع الأوراق وأعد المسح.</translation>
    </message>
    <message>
        <source>The scanner failed ({reason}): switch it off and on, and try again.</source>
        <translation>أخفق الماسح ({reason}): أطفئه ثم شغّله وحاول مرة أخرى.</translation>
    </message>
    <message>
        <source>Page {number} of {name}</source>
        <translation>الصفحة {number} من {name}</translation>
    </message>
    <message>
        <source>{path} does not exist: check its name and folder.</source>
        <translation>الملف {path} غير موجود: تحقّق من اسمه ومجلده.</translation>
    </message>
    <message>
        <source>{path} is a folder: choose a file in it.</source>
        <translation>إن {path} مجلد: اختر ملفًا منه.</translation>
    </message>
    <message>
        <source>{path} cannot be opened ({reason}): check that you may read it.</source>
        <translation>تعذّر فتح {path} ({reason}): تأكّد من أن قراءته مسموحة لك.</translation>
    </message>
    <message>
        <source>{name} is damaged or cut short: copy or scan it again.</source>
        <translation>الملف {name} تالف أو ناقص: أعد نسخه أو مسحه.</translation>
    </message>
    <message>
        <source>{name} is a form with values that Mirqam cannot draw: open it in Adobe Acrobat Reader, print it to a new PDF, and open that.</source>
        <translation>الملف {name} نموذج فيه قيم لا يستطيع مِرقَم رسمها: افتحه في Adobe Acrobat Reader، واطبعه إلى ملف PDF جديد، ثم افتح الملف الجديد.</translation>
    </message>
    <message>
        <source>No text was found.</source>
        <translation>لم يُعثر على نص.</translation>
    </message>
    <message>
        <source>Much of the text is doubtful.</source>
        <translation>كثير من النص مشكوك فيه.</translation>
    </message>
    <message>
        <source>What may be text was not read.</source>
        <translation>في الصفحة ما قد يكون نصًا ولم يُقرأ.</translation>
    </message>
    <message>
        <source>The text is not Arabic or Persian.</source>
        <translation>النص ليس عربيًا ولا فارسيًا.</translation>
    </message>
    <message>
        <source>The template was made from another kind of page.</source>
        <translation>هذه الصفحة ليست من نوع القالب.</translation>
    </message>
    <message>
        <source>Values to check: {names}</source>
        <translation>قيم تحتاج إلى مراجعة: {names}</translation>
    </message>
    <message>
        <source>This is the new result. The earlier {name} is kept.</source>
        <translation>هذه هي النتيجة الجديدة. وقد بقي الملف السابق {name} كما هو.</translation>
    </message>
    <message>
        <source>Subfolders that were not converted: {count}.</source>
        <translation>المجلدات الفرعية التي لم تُحوَّل: {count}.</translation>
    </message>
    <message>
        <source>CSV holds only the tables, and not the text outside them.</source>
        <translation>ملف CSV لا يحوي إلا الجداول، دون النص الذي خارجها.</translation>
    </message>
    <message>
        <source>Only the named zones of a form are in the spreadsheet.</source>
        <translation>لا يدخل جدولَ البيانات من الاستمارة إلا مناطقُها المسمّاة.</translation>
    </message>
    <message>
        <source>A total in a table is not the sum of its figures.</source>
        <translation>في أحد الجداول مجموع لا يساوي حاصل جمع أرقامه.</translation>
    </message>
    <message>
        <source>The Word template {path} cannot be opened ({reason}): choose it again.</source>
        <translation>تعذّر فتح قالب Word ‏{path} ({reason}): اختره من جديد.</translation>
    </message>
    <message>
        <source>{path} cannot be used as a Word template: save it from Word as .dotx or .docx, with no macros and no password.</source>
        <translation>لا يصلح {path} قالبًا لبرنامج Word: احفظه من Word بصيغة ‎.dotx أو ‎.docx، بلا وحدات ماكرو ولا كلمة مرور.</translation>
    </message>
    <message>
        <source>{name} only lists pages that are in other files: open those, or save the book as one bundled DjVu file.</source>
        <translation>الملف {name} فهرس لصفحات في ملفات أخرى: افتح تلك الملفات، أو احفظ الكتاب في ملف DjVu واحد جامع.</translation>
    </message>
</context>
<context>
    <name>About</name>
    <message>
        <source>&lt;h3&gt;Mirqam {0}&lt;/h3&gt;&lt;p&gt;Turns scans of printed Arabic into editable text, and learns from your corrections. It never uses the network.&lt;/p&gt;&lt;p&gt;Free software under the MIT licence.&lt;/p&gt;</source>
        <translation>&lt;h3&gt;مِرقَم {0}&lt;/h3&gt;&lt;p&gt;يحوّل صور المطبوعات العربية إلى نص قابل للتحرير، ويتعلّم من تصحيحاتك، ولا يتصل بالشبكة أبدًا.&lt;/p&gt;&lt;p&gt;برنامج حر برخصة MIT.&lt;/p&gt;</translation>
    </message>
    <message>
        <source>About Mirqam</source>
        <translation>عن مِرقَم</translation>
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
    <name>ButtonRow</name>
    <message>
        <source>More buttons</source>
        <translation>أزرار أخرى</translation>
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
        <source>Blocks that would be set as “{0}”: {1}</source>
        <translation>فقرات يُقترح أن يكون دورها «{0}»: {1}</translation>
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
    <name>ChoiceBar</name>
    <message>
        <source>Other readings</source>
        <translation>قراءات أخرى</translation>
    </message>
</context>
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
    <name>ContextMenus</name>
    <message>
        <source>Delete the Word</source>
        <translation>حذف الكلمة</translation>
    </message>
</context>
<context>
    <name>ConvertDialog</name>
    <message>
        <source>Convert a Folder</source>
        <translation>تحويل مجلد</translation>
    </message>
    <message>
        <source>Con&amp;vert</source>
        <translation>&amp;حوِّل</translation>
    </message>
    <message>
        <source>Sto&amp;p</source>
        <translation>أو&amp;قف</translation>
    </message>
    <message>
        <source>Show the &amp;Results</source>
        <translation>اعرض الن&amp;تائج</translation>
    </message>
    <message>
        <source>No template</source>
        <translation>بلا قالب</translation>
    </message>
    <message>
        <source>Choose the folder of scans</source>
        <translation>اختر مجلد الصور</translation>
    </message>
    <message>
        <source>Choose the folder for the results</source>
        <translation>اختر مجلد النتائج</translation>
    </message>
    <message>
        <source>Include su&amp;bfolders</source>
        <translation>مع المجلدات ال&amp;فرعية</translation>
    </message>
    <message>
        <source>S&amp;kip files that already have a result</source>
        <translation>ت&amp;خطَّ الملفات التي لها نتيجة</translation>
    </message>
    <message>
        <source>Word document</source>
        <translation>مستند Word</translation>
    </message>
    <message>
        <source>Searchable PDF</source>
        <translation>ملف PDF قابل للبحث</translation>
    </message>
    <message>
        <source>Plain text</source>
        <translation>نص مجرد</translation>
    </message>
    <message>
        <source>LibreOffice document</source>
        <translation>مستند LibreOffice</translation>
    </message>
    <message>
        <source>Excel workbook</source>
        <translation>مصنف Excel</translation>
    </message>
    <message>
        <source>Mirqam document, to proofread later</source>
        <translation>مستند مِرقَم، للتدقيق لاحقًا</translation>
    </message>
    <message>
        <source>&amp;Scans in:</source>
        <translation>&amp;مجلد الصور:</translation>
    </message>
    <message>
        <source>&amp;Template:</source>
        <translation>القال&amp;ب:</translation>
    </message>
    <message>
        <source>&amp;Format:</source>
        <translation>ال&amp;صيغة:</translation>
    </message>
    <message>
        <source>Save &amp;in:</source>
        <translation>الحف&amp;ظ في:</translation>
    </message>
    <message>
        <source>Converted</source>
        <translation>النتائج</translation>
    </message>
    <message>
        <source>One spreadsheet, with a row for each form and a column for each name.</source>
        <translation>جدول بيانات واحد، فيه صف لكل استمارة وعمود لكل اسم.</translation>
    </message>
    <message>
        <source>One result for each file.</source>
        <translation>نتيجة لكل ملف.</translation>
    </message>
    <message>
        <source>No file is ever replaced.</source>
        <translation>لا يُكتب فوق أي ملف.</translation>
    </message>
    <message>
        <source>Pages read: {0} of {1}.</source>
        <translation>الصفحات المقروءة: {0} من {1}.</translation>
    </message>
    <message>
        <source>Opening…</source>
        <translation>يجري الفتح…</translation>
    </message>
    <message>
        <source>Files that failed: {0}.</source>
        <translation>ملفات تعذّر تحويلها: {0}.</translation>
    </message>
    <message>
        <source>Skipped, as they already have a result: {0}.</source>
        <translation>ملفات تُركت لأن لها نتيجة: {0}.</translation>
    </message>
    <message>
        <source>Done. Pages read: {0}. Results: {1}.</source>
        <translation>تم. الصفحات المقروءة: {0}. النتائج: {1}.</translation>
    </message>
    <message>
        <source>Stopped. What was done is kept, and Convert carries on from there.</source>
        <translation>أُوقف التحويل. ما تم منه محفوظ، وزر «حوِّل» يتابع من حيث توقف.</translation>
    </message>
    <message>
        <source>Click a file in the list to open it.</source>
        <translation>انقر ملفًا في القائمة لفتحه.</translation>
    </message>
</context>
<context>
    <name>Converting</name>
    <message>
        <source>A folder is being converted. Stop it? What was done is kept.</source>
        <translation>يجري تحويل مجلد. أتريد إيقافه؟ سيبقى ما تم منه.</translation>
    </message>
    <message>
        <source>Convert a Folder</source>
        <translation>تحويل مجلد</translation>
    </message>
    <message>
        <source>The folder is still being converted.</source>
        <translation>ما زال تحويل المجلد جاريًا.</translation>
    </message>
    <message>
        <source>The conversion of the folder has ended.</source>
        <translation>انتهى تحويل المجلد.</translation>
    </message>
    <message>
        <source>Show the List</source>
        <translation>اعرض القائمة</translation>
    </message>
    <message>
        <source>Next File</source>
        <translation>الملف التالي</translation>
    </message>
</context>
<context>
    <name>DetailsDialog</name>
    <message>
        <source>Title and Cover</source>
        <translation>العنوان والغلاف</translation>
    </message>
    <message>
        <source>As the text shows</source>
        <translation>بحسب النص</translation>
    </message>
    <message>
        <source>Arabic</source>
        <translation>العربية</translation>
    </message>
    <message>
        <source>Persian</source>
        <translation>الفارسية</translation>
    </message>
    <message>
        <source>Pages that are read from now on are read in it too.</source>
        <translation>وبها تُقرأ الصفحات من الآن فصاعدًا.</translation>
    </message>
    <message>
        <source>Use &amp;This Page</source>
        <translation>استعمل هذه ال&amp;صفحة</translation>
    </message>
    <message>
        <source>&amp;Choose a Picture…</source>
        <translation>ا&amp;ختر صورة…</translation>
    </message>
    <message>
        <source>&amp;No Cover</source>
        <translation>&amp;بلا غلاف</translation>
    </message>
    <message>
        <source>T&amp;itle:</source>
        <translation>ال&amp;عنوان:</translation>
    </message>
    <message>
        <source>&amp;Author:</source>
        <translation>ال&amp;مؤلف:</translation>
    </message>
    <message>
        <source>&amp;Language:</source>
        <translation>الل&amp;غة:</translation>
    </message>
    <message>
        <source>Cover:</source>
        <translation>الغلاف:</translation>
    </message>
    <message>
        <source>Pictures</source>
        <translation>الصور</translation>
    </message>
    <message>
        <source>Choose a Cover</source>
        <translation>اختيار الغلاف</translation>
    </message>
    <message>
        <source>Opening the picture…</source>
        <translation>يجري فتح الصورة…</translation>
    </message>
</context>
<context>
    <name>Documents</name>
    <message>
        <source>{0} is read-only, or another program is using it. To keep your changes, save it later or elsewhere.</source>
        <translation>{0} للقراءة فقط، أو يستعمله برنامج آخر. للإبقاء على تعديلاتك احفظه لاحقًا أو في مكان آخر.</translation>
    </message>
    <message>
        <source>The protected pages are shown without their images. To see them, close {0} and open it with its password.</source>
        <translation>تُعرض الصفحات المحمية بلا صورها. لرؤيتها أغلق {0} ثم افتحه بكلمة مروره.</translation>
    </message>
    <message>
        <source>Mirqam documents</source>
        <translation>مستندات مِرقَم</translation>
    </message>
    <message>
        <source>Save As</source>
        <translation>حفظ باسم</translation>
    </message>
    <message>
        <source>{0} exists already. Replace it?</source>
        <translation>الملف {0} موجود. أتريد الكتابة فوقه؟</translation>
    </message>
    <message>
        <source>This document has no name yet. Save it before closing?</source>
        <translation>لم يُسمَّ هذا المستند بعد. أتريد حفظه قبل إغلاقه؟</translation>
    </message>
    <message>
        <source>Save the document elsewhere?</source>
        <translation>أتريد حفظ المستند في مكان آخر؟</translation>
    </message>
    <message>
        <source>Close Document</source>
        <translation>إغلاق المستند</translation>
    </message>
    <message>
        <source>Unsaved work on {0} was kept from {1}.</source>
        <translation>لديك عمل غير محفوظ على {0} بتاريخ {1}.</translation>
    </message>
    <message>
        <source>&amp;Recover</source>
        <translation>ا&amp;ستعادة</translation>
    </message>
    <message>
        <source>Delete…</source>
        <translation>حذف…</translation>
    </message>
    <message>
        <source>{0} was open when Mirqam last stopped. Your work is in it.</source>
        <translation>كان الملف {0} مفتوحًا حين توقف مِرقَم، وعملك محفوظ فيه.</translation>
    </message>
    <message>
        <source>Re&amp;open</source>
        <translation>إعادة ال&amp;فتح</translation>
    </message>
    <message>
        <source>Delete this unsaved work for good?</source>
        <translation>أتريد حذف هذا العمل غير المحفوظ نهائيًا؟</translation>
    </message>
    <message>
        <source>Unsaved Work</source>
        <translation>عمل غير محفوظ</translation>
    </message>
    <message>
        <source>Saved.</source>
        <translation>تم الحفظ.</translation>
    </message>
    <message>
        <source>Another program replaced {0} while it was open. Both versions are kept: yours is now {1}, in the same folder.</source>
        <translation>استبدل برنامج آخر {0} وهو مفتوح. النسختان محفوظتان، ونسختك الآن {1} في المجلد نفسه.</translation>
    </message>
    <message>
        <source>Open the Other</source>
        <translation>فتح النسخة الأخرى</translation>
    </message>
    <message>
        <source>All the text is saved, but these images are damaged or gone, and are not: {0}.</source>
        <translation>حُفظ النص كله، ولم تُحفظ هذه الصور لأنها تالفة أو مفقودة: {0}.</translation>
    </message>
    <message>
        <source>The images of removed pages are still in this file, because {0} is locked or damaged. Open the document with its password, or remove all of those pages.</source>
        <translation>ما زالت صور الصفحات المحذوفة في هذا الملف، لأن {0} مقفل أو تالف. افتح المستند بكلمة مروره، أو احذف تلك الصفحات كلها.</translation>
    </message>
    <message>
        <source>Your work is still here.</source>
        <translation>لم يضع شيء من عملك.</translation>
    </message>
    <message>
        <source>Save As…</source>
        <translation>حفظ باسم…</translation>
    </message>
</context>
<context>
    <name>Doubts</name>
    <message>
        <source>Doubts about the structure</source>
        <translation>مواضع الشك في البنية</translation>
    </message>
    <message>
        <source>Accept structure</source>
        <translation>قبول البنية</translation>
    </message>
    <message>
        <source>Mend structure</source>
        <translation>إصلاح البنية</translation>
    </message>
    <message>
        <source>Tie footnote</source>
        <translation>ربط الحاشية</translation>
    </message>
    <message>
        <source>This page has no doubts. Choose one from the list.</source>
        <translation>لا شك في هذه الصفحة. اختر موضعًا من القائمة.</translation>
    </message>
    <message>
        <source>No doubts so far. Some pages are still to come.</source>
        <translation>لا مواضع شك حتى الآن. وقد بقيت صفحات لم تُفحص.</translation>
    </message>
    <message>
        <source>Nothing in the structure is in doubt.</source>
        <translation>لا شك في شيء من البنية.</translation>
    </message>
    <message>
        <source>Or click the word that has its mark.</source>
        <translation>أو انقر الكلمة التي عليها علامتها.</translation>
    </message>
    <message>
        <source>To correct its rows and columns, use Structure ▸ Table.</source>
        <translation>لتصحيح صفوفه وأعمدته استعمل: البنية ◂ جدول.</translation>
    </message>
    <message>
        <source>Doubts left: {0}.</source>
        <translation>مواضع الشك الباقية: {0}.</translation>
    </message>
    <message>
        <source>The down arrow skips this one.</source>
        <translation>السهم السفلي يتخطى هذا الموضع.</translation>
    </message>
    <message>
        <source>Note with no mark</source>
        <translation>حاشية بلا علامة</translation>
    </message>
    <message>
        <source>Mark with no note</source>
        <translation>علامة بلا حاشية</translation>
    </message>
    <message>
        <source>Unread ink</source>
        <translation>حبر لم يُقرأ</translation>
    </message>
    <message>
        <source>Where is the mark of the note {0}?</source>
        <translation>أين علامة الحاشية {0}؟</translation>
    </message>
    <message>
        <source>This was taken for: {0}. Is that right?</source>
        <translation>صُنّف هذا: {0}. أهذا صحيح؟</translation>
    </message>
    <message>
        <source>Is this one paragraph of the text, whole and in its place?</source>
        <translation>أهذه فقرة واحدة من المتن، تامة وفي موضعها؟</translation>
    </message>
    <message>
        <source>Is this a table, with the rows and columns that the text shows?</source>
        <translation>أهذا جدول، وصفوفه وأعمدته كما تظهر في النص؟</translation>
    </message>
    <message>
        <source>This looks like a footnote&apos;s mark. Which is its note?</source>
        <translation>تبدو هذه علامة حاشية. فأيّ الحواشي لها؟</translation>
    </message>
    <message>
        <source>This ink was not read. Is it text?</source>
        <translation>لم يُقرأ هذا الحبر. أهو نص؟</translation>
    </message>
    <message>
        <source>It has no mark: leave it where it is printed</source>
        <translation>لا علامة لها: اتركها حيث طُبعت</translation>
    </message>
    <message>
        <source>It has no note on this page</source>
        <translation>لا حاشية لها في هذه الصفحة</translation>
    </message>
    <message>
        <source>Leave it out</source>
        <translation>أهمله</translation>
    </message>
    <message>
        <source>It is right</source>
        <translation>صحيح</translation>
    </message>
    <message>
        <source>Make it: {0}</source>
        <translation>اجعله: {0}</translation>
    </message>
    <message>
        <source>Make its first line: {0}</source>
        <translation>اجعل سطره الأول: {0}</translation>
    </message>
    <message>
        <source>Join it to the one before</source>
        <translation>صِله بما قبله</translation>
    </message>
    <message>
        <source>Join the next one to it</source>
        <translation>صِل به ما بعده</translation>
    </message>
    <message>
        <source>Begin a new one at {0}</source>
        <translation>ابدأ فقرة جديدة عند {0}</translation>
    </message>
    <message>
        <source>Read its zone earlier</source>
        <translation>قدِّم منطقته في القراءة</translation>
    </message>
    <message>
        <source>Read its zone later</source>
        <translation>أخِّر منطقته في القراءة</translation>
    </message>
    <message>
        <source>Read its column where it stands on the page</source>
        <translation>اقرأ عموده في موضعه من الصفحة</translation>
    </message>
    <message>
        <source>It is one line of verse, not two halves</source>
        <translation>هو سطر شعر واحد، لا شطران</translation>
    </message>
    <message>
        <source>It is not text: leave it out</source>
        <translation>ليس نصًا: أهمله</translation>
    </message>
    <message>
        <source>Read its zone as a table</source>
        <translation>اقرأ منطقته جدولًا</translation>
    </message>
    <message>
        <source>Read it again as: {0}</source>
        <translation>أعد قراءته على أنه: {0}</translation>
    </message>
    <message>
        <source>Its mark is {0}</source>
        <translation>علامتها {0}</translation>
    </message>
    <message>
        <source>Its note is {0}</source>
        <translation>حاشيتها {0}</translation>
    </message>
    <message>
        <source>Read it</source>
        <translation>اقرأه</translation>
    </message>
    <message>
        <source>Keep it as a picture</source>
        <translation>أبقِه صورةً</translation>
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
    <name>ExportDialog</name>
    <message>
        <source>Export</source>
        <translation>تصدير</translation>
    </message>
    <message>
        <source>All</source>
        <translation>الكل</translation>
    </message>
    <message>
        <source>This page</source>
        <translation>هذه الصفحة</translation>
    </message>
    <message>
        <source>These:</source>
        <translation>هذه الصفحات:</translation>
    </message>
    <message>
        <source>&amp;Export…</source>
        <translation>&amp;تصدير…</translation>
    </message>
    <message>
        <source>Title and Co&amp;ver…</source>
        <translation>العنوان وال&amp;غلاف…</translation>
    </message>
    <message>
        <source>Paragraphs, lists, tables and pictures with their styles, for editing.</source>
        <translation>الفقرات والقوائم والجداول والصور بتنسيقها، للتحرير.</translation>
    </message>
    <message>
        <source>Every word with its place on the scan, for archives and other programs.</source>
        <translation>كل كلمة مع موضعها من الصورة، للأرشيفات والبرامج الأخرى.</translation>
    </message>
    <message>
        <source>Word document</source>
        <translation>مستند Word</translation>
    </message>
    <message>
        <source>Searchable PDF</source>
        <translation>ملف PDF قابل للبحث</translation>
    </message>
    <message>
        <source>The scan, with text to search and copy.</source>
        <translation>الصورة نفسها، مع نص يمكن البحث فيه ونسخه.</translation>
    </message>
    <message>
        <source>Plain text</source>
        <translation>نص مجرد</translation>
    </message>
    <message>
        <source>The words alone.</source>
        <translation>الكلمات وحدها.</translation>
    </message>
    <message>
        <source>LibreOffice document</source>
        <translation>مستند LibreOffice</translation>
    </message>
    <message>
        <source>Excel workbook</source>
        <translation>مصنف Excel</translation>
    </message>
    <message>
        <source>A worksheet for each table.</source>
        <translation>ورقة عمل لكل جدول.</translation>
    </message>
    <message>
        <source>The tables, for other programs.</source>
        <translation>الجداول، لبرامج أخرى.</translation>
    </message>
    <message>
        <source>Web page</source>
        <translation>صفحة ويب</translation>
    </message>
    <message>
        <source>One file that opens in any browser.</source>
        <translation>ملف واحد يُفتح في أي متصفح.</translation>
    </message>
    <message>
        <source>E-book (EPUB)</source>
        <translation>كتاب إلكتروني (EPUB)</translation>
    </message>
    <message>
        <source>For reading on a phone or an e-reader.</source>
        <translation>للقراءة على الهاتف أو القارئ الإلكتروني.</translation>
    </message>
    <message>
        <source>Plain text that keeps headings, lists and footnotes.</source>
        <translation>نص بسيط يحفظ العناوين والقوائم والحواشي.</translation>
    </message>
    <message>
        <source>Page by page</source>
        <translation>صفحة صفحة</translation>
    </message>
    <message>
        <source>One continuous book</source>
        <translation>كتاب واحد متصل</translation>
    </message>
    <message>
        <source>As suits the format</source>
        <translation>بما يناسب الصيغة</translation>
    </message>
    <message>
        <source>Join into paragraphs</source>
        <translation>توصل في فقرات</translation>
    </message>
    <message>
        <source>Keep as printed</source>
        <translation>تبقى كما طُبعت</translation>
    </message>
    <message>
        <source>As printed</source>
        <translation>كما طُبعت</translation>
    </message>
    <message>
        <source>Arabic (١٢٣)</source>
        <translation>مشرقية (١٢٣)</translation>
    </message>
    <message>
        <source>Western (123)</source>
        <translation>غربية (123)</translation>
    </message>
    <message>
        <source>Leave out &amp;vowel marks</source>
        <translation>حذف ال&amp;حركات</translation>
    </message>
    <message>
        <source>Leave out &amp;running heads and page numbers</source>
        <translation>حذف &amp;رؤوس الصفحات وأرقامها</translation>
    </message>
    <message>
        <source>&amp;Mark the remaining suspects</source>
        <translation>ت&amp;مييز الكلمات المشتبهة الباقية</translation>
    </message>
    <message>
        <source>Show crooked scans &amp;straight</source>
        <translation>عرض الصور المائلة م&amp;ستقيمة</translation>
    </message>
    <message>
        <source>Make a sm&amp;all file</source>
        <translation>تصغير ح&amp;جم الملف</translation>
    </message>
    <message>
        <source>Spell out &amp;honorific signs</source>
        <translation>كتابة رموز ال&amp;دعاء والثناء بالحروف</translation>
    </message>
    <message>
        <source>Add a table of &amp;contents</source>
        <translation>إضافة &amp;فهرس للمحتويات</translation>
    </message>
    <message>
        <source>Keep the printed &amp;numbers of notes</source>
        <translation>إبقاء أرقام الحوا&amp;شي كما طُبعت</translation>
    </message>
    <message>
        <source>None</source>
        <translation>بلا قالب</translation>
    </message>
    <message>
        <source>Choose…</source>
        <translation>اختيار…</translation>
    </message>
    <message>
        <source>Word templates and documents</source>
        <translation>قوالب Word ومستنداته</translation>
    </message>
    <message>
        <source>Choose a Word Template</source>
        <translation>اختيار قالب Word</translation>
    </message>
    <message>
        <source>&amp;Pages:</source>
        <translation>الص&amp;فحات:</translation>
    </message>
    <message>
        <source>&amp;Format:</source>
        <translation>ال&amp;صيغة:</translation>
    </message>
    <message>
        <source>La&amp;yout:</source>
        <translation>الإ&amp;خراج:</translation>
    </message>
    <message>
        <source>&amp;Lines:</source>
        <translation>الأس&amp;طر:</translation>
    </message>
    <message>
        <source>&amp;Digits:</source>
        <translation>الأر&amp;قام:</translation>
    </message>
    <message>
        <source>&amp;Template:</source>
        <translation>القال&amp;ب:</translation>
    </message>
    <message>
        <source>Paragraphs run on across pages, and footnotes are tied to their marks. Running heads are left out, and page numbers become markers.</source>
        <translation>تتصل الفقرات عبر الصفحات، وتُربط الحواشي بعلاماتها. وتُحذف رؤوس الصفحات، وتصير أرقامها علامات في المتن.</translation>
    </message>
    <message>
        <source>Pages that are not read yet, and will have no text: {0}</source>
        <translation>صفحات لم تُقرأ بعد، وستخلو من النص: {0}</translation>
    </message>
</context>
<context>
    <name>Exporting</name>
    <message>
        <source>Text</source>
        <translation>نص</translation>
    </message>
    <message>
        <source>Save as Text</source>
        <translation>حفظ النص</translation>
    </message>
    <message>
        <source>Saving the text…</source>
        <translation>يجري حفظ النص…</translation>
    </message>
    <message>
        <source>Open</source>
        <translation>فتح</translation>
    </message>
    <message>
        <source>Exported to {0}.</source>
        <translation>تم التصدير إلى {0}.</translation>
    </message>
    <message>
        <source>Set Title and Cover</source>
        <translation>تعيين العنوان والغلاف</translation>
    </message>
    <message>
        <source>The page is on the clipboard.</source>
        <translation>نُسخت الصفحة إلى الحافظة.</translation>
    </message>
    <message>
        <source>The text is saved in {0}.</source>
        <translation>حُفظ النص في {0}.</translation>
    </message>
    <message>
        <source>Pages that were not read yet: {0}.</source>
        <translation>الصفحات التي لم تُقرأ بعد: {0}.</translation>
    </message>
    <message>
        <source>Show All ({0})</source>
        <translation>عرض الكل ({0})</translation>
    </message>
    <message>
        <source>Notes on the Export</source>
        <translation>ملاحظات على التصدير</translation>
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
        <source>p. {0}</source>
        <translation>ص {0}</translation>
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
    <name>FindingList</name>
    <message>
        <source>Needs a look</source>
        <translation>يحتاج إلى مراجعة</translation>
    </message>
    <message>
        <source>Why</source>
        <translation>السبب</translation>
    </message>
    <message>
        <source>{0} Pages: {1}</source>
        <translation>{0} الصفحات: {1}</translation>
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
    <name>Guide</name>
    <message>
        <source>How to Proofread a Book</source>
        <translation>كيف تدقّق كتابًا</translation>
    </message>
    <message>
        <source>Open and read</source>
        <translation>افتح واقرأ</translation>
    </message>
    <message>
        <source>Open images, PDFs or a folder, or scan. Reading starts by itself, and you can work meanwhile. The arrow beside Read sets the language: Arabic, Persian, or automatic. If a page&apos;s zones are wrong, correct them with the tools above it.</source>
        <translation>افتح صورًا أو ملفات PDF أو مجلدًا، أو امسح ضوئيًا. تبدأ القراءة من تلقاء نفسها، ولك أن تعمل في أثنائها. السهم المجاور لزر «قراءة» يحدّد اللغة: العربية أو الفارسية أو الكشف التلقائي. وإن أخطأت مناطق صفحة فصحّحها بالأدوات التي فوقها.</translation>
    </message>
    <message>
        <source>Check the suspects of the whole book</source>
        <translation>دقّق مشتبهات الكتاب كله</translation>
    </message>
    <message>
        <source>Check ▸ Words lists the doubtful words, the most frequent first, with their images side by side. Enter accepts all that are ticked; a digit or typing corrects them all. The words that are in doubt only once come a screenful at a time: correct the wrong ones, and Enter accepts the rest.</source>
        <translation>تعرض «تدقيق ◂ الكلمات» الكلمات المشتبهة، أكثرها ورودًا أولًا، وصورها متجاورة. يقبل Enter كل ما هو مختار، ويصحّحها كلها رقمٌ تضغطه أو نصٌّ تكتبه. أما ما اشتبه مرة واحدة فيأتي شاشةً شاشة: صحّح الخطأ منه، ثم اقبل الباقي بمفتاح Enter.</translation>
    </message>
    <message>
        <source>Check the structure</source>
        <translation>دقّق البنية</translation>
    </message>
    <message>
        <source>Check ▸ Structure shows each doubtful heading, verse or paragraph, each footnote with no mark, and any unread ink. Enter accepts it, and a digit mends it. Outline lists the headings, and sets their levels.</source>
        <translation>تعرض «تدقيق ◂ البنية» كل عنوان أو بيت أو فقرة فيها شك، وكل حاشية بلا علامة، وكل حبر لم يُقرأ. يقبله Enter، ويصلحه رقم تضغطه. وفي «المخطط» قائمة العناوين، ومنه تُضبط مستوياتها.</translation>
    </message>
    <message>
        <source>Look over the letters and digits</source>
        <translation>تصفّح الحروف والأرقام</translation>
    </message>
    <message>
        <source>Letters shows everything that was read as one letter or digit, so that the odd one stands out. Click it and type the right one.</source>
        <translation>تعرض «الحروف» كل ما قُرئ حرفًا أو رقمًا بعينه، فيبرز الشاذ بينها. انقره واكتب الصواب.</translation>
    </message>
    <message>
        <source>Go through the pages</source>
        <translation>مُرّ على الصفحات</translation>
    </message>
    <message>
        <source>In the text, Tab goes to the next suspect, and a click on one offers its readings. In a table, Tab goes to the next cell. The box above the text makes a paragraph a heading, a footnote or verse. Mark each page as checked: the count at the foot of the window then leads to the next one that is not.</source>
        <translation>في النص ينتقل Tab إلى المشتبهة التالية، والنقر على مشتبهة يعرض قراءاتها. وفي الجدول ينتقل Tab إلى الخلية التالية. القائمة التي فوق النص تجعل الفقرة عنوانًا أو حاشية أو شعرًا. ضع وسم التدقيق على كل صفحة تفرغ منها، ثم انقر العدّاد في أسفل النافذة لتنتقل إلى أول صفحة بعدها لم تُدقَّق.</translation>
    </message>
    <message>
        <source>Let it learn</source>
        <translation>دعه يتعلّم</translation>
    </message>
    <message>
        <source>Each save teaches Mirqam your corrections, for this document alone. The words that would change are listed under Changes, to accept or refuse. The button at the foot of the window shows the lessons, and takes any one back. The Training menu also lets it learn the book by itself.</source>
        <translation>كل حفظ يعلّم مِرقَم تصحيحاتك، لهذا المستند وحده. وتُعرض الكلمات التي يقترح تغييرها في «التغييرات» لتقبلها أو ترفضها. والزر في أسفل النافذة يعرض الدروس ويسحب ما شئت منها. ومن قائمة التدريب يتعلّم الكتاب بنفسه أيضًا.</translation>
    </message>
    <message>
        <source>Leave what you cannot settle</source>
        <translation>أرجئ ما لا تجزم به</translation>
    </message>
    <message>
        <source>Bookmark the page, or put a query on the word. Outline lists both, and queries become comments in a Word file.</source>
        <translation>ضع علامة على الصفحة، أو استفسارًا على الكلمة. تجدهما في «المخطط»، وتصير الاستفسارات تعليقات في ملف Word.</translation>
    </message>
    <message>
        <source>Find, replace and export</source>
        <translation>ابحث واستبدل وصدّر</translation>
    </message>
    <message>
        <source>Find lists every match in its context, and shows each replacement before it is made. Export writes Word, PDF, text and more. Every change can be undone, and is kept as you type.</source>
        <translation>يسرد «بحث» كل نتيجة في سياقها، ويعرض كل استبدال قبل إجرائه. ويكتب «تصدير» ملفات Word وPDF ونصوصًا وغيرها. كل تغيير يُحفظ أولًا بأول، ويمكن التراجع عنه.</translation>
    </message>
    <message>
        <source>Limits</source>
        <translation>الحدود</translation>
    </message>
    <message>
        <source>Mirqam works offline, and is for printed Arabic and Persian, with Latin words and numbers in them. Calligraphy and running handwriting read badly, and Urdu is not covered. Not every error is highlighted, so a text that must be exact still has to be read through. Learning helps most with unfamiliar typefaces.</source>
        <translation>يعمل مِرقَم بلا اتصال بالشبكة، وهو للمطبوع من العربية والفارسية بما فيه من كلمات لاتينية وأرقام. أما الخط الفني وخط اليد المتصل فقراءته لهما رديئة، ولا يقرأ الأردية. وليس كل خطأ مظلَّلًا، فالنص الذي يجب أن يكون دقيقًا لا بد من قراءته كاملًا. وينفع التعلّم أكثر ما ينفع في الخطوط غير المألوفة.</translation>
    </message>
</context>
<context>
    <name>Launcher</name>
    <message>
        <source>The language will change when training has finished.</source>
        <translation>ستتغير اللغة حين ينتهي التدريب.</translation>
    </message>
    <message>
        <source>The language will change when the folder has been converted.</source>
        <translation>ستتغير اللغة حين ينتهي تحويل المجلد.</translation>
    </message>
</context>
<context>
    <name>Learner</name>
    <message>
        <source>Deep training has stopped, since its document was closed.</source>
        <translation>توقف التدريب العميق لأن مستنده أُغلق.</translation>
    </message>
    <message>
        <source>What Mirqam learnt from that is taken back.</source>
        <translation>سُحب ما تعلّمه مِرقَم من ذلك.</translation>
    </message>
    <message>
        <source>Mirqam is learning from your corrections.</source>
        <translation>مِرقَم يتعلّم من تصحيحاتك.</translation>
    </message>
    <message>
        <source>Your text stays as you typed it, but Mirqam does not read by those corrections yet. In a trial, words mended: {0}, broken: {1}.</source>
        <translation>يبقى نصك كما كتبته، لكن مِرقَم لا يقرأ بتلك التصحيحات بعد. في التجربة، الكلمات التي صلحت: {0}، والتي فسدت: {1}.</translation>
    </message>
    <message>
        <source>Lessons…</source>
        <translation>الدروس…</translation>
    </message>
    <message>
        <source>Words typed otherwise than they are plainly printed: {0}. They stay in your text, but are not learnt.</source>
        <translation>كلمات كُتبت بخلاف المطبوع الواضح: {0}. تبقى في نصك، لكن مِرقَم لا يتعلّمها.</translation>
    </message>
    <message>
        <source>Learn Them</source>
        <translation>تعلَّمها</translation>
    </message>
    <message>
        <source>Only the neural engine can learn a book by itself. Choose that one.</source>
        <translation>المحرك العصبي وحده يتعلّم الكتاب ذاتيًا، فاختره.</translation>
    </message>
    <message>
        <source>Deep training is already under way.</source>
        <translation>التدريب العميق جارٍ الآن.</translation>
    </message>
    <message>
        <source>Mirqam may read these pages better if it learns their typeface. You can work meanwhile, and no word changes until you accept it.</source>
        <translation>قد تتحسن قراءة مِرقَم لهذه الصفحات إن تعلّم خطها. يمكنك العمل في أثناء ذلك، ولا تتغير كلمة حتى تقبلها.</translation>
    </message>
    <message>
        <source>Learn the Typeface</source>
        <translation>تعلَّم الخط</translation>
    </message>
    <message>
        <source>Learning brought no clear gain, so Mirqam reads as before. In a trial, words mended: {0}, broken: {1}.</source>
        <translation>لم يأتِ التعلّم بفائدة بيّنة، فبقي مِرقَم يقرأ كما كان. في التجربة، الكلمات التي صلحت: {0}، والتي فسدت: {1}.</translation>
    </message>
    <message>
        <source>Deep training</source>
        <translation>التدريب العميق</translation>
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
        <source>Reading again with what was learnt</source>
        <translation>إعادة القراءة بما تعلّمه</translation>
    </message>
</context>
<context>
    <name>LearningMenu</name>
    <message>
        <source>Proposed &amp;Changes</source>
        <translation>الت&amp;غييرات المقترحة</translation>
    </message>
    <message>
        <source>&amp;Lessons…</source>
        <translation>الدرو&amp;س…</translation>
    </message>
    <message>
        <source>&amp;Training</source>
        <translation>التدريب</translation>
    </message>
    <message>
        <source>Learn the &amp;Typeface</source>
        <translation>تعلَّم ال&amp;خط</translation>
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
    <message>
        <source>Folder of Images with .gt.txt Files</source>
        <translation>مجلد الصور وملفات نصوصها</translation>
    </message>
    <message>
        <source>Learning from pairs</source>
        <translation>التعلّم من الصور ونصوصها</translation>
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
        <source>Open a document first, or make a profile in the Training menu.</source>
        <translation>افتح مستندًا أولًا، أو أنشئ ملف تدريب من قائمة التدريب.</translation>
    </message>
</context>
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
    <name>LineStrip</name>
    <message>
        <source>Image of the current line</source>
        <translation>صورة السطر الحالي</translation>
    </message>
</context>
<context>
    <name>MainWindow</name>
    <message>
        <source>Mirqam</source>
        <translation>مِرقَم</translation>
    </message>
</context>
<context>
    <name>Menus</name>
    <message>
        <source>&amp;File</source>
        <translation>&amp;ملف</translation>
    </message>
    <message>
        <source>&amp;Edit</source>
        <translation>ت&amp;حرير</translation>
    </message>
    <message>
        <source>&amp;View</source>
        <translation>&amp;عرض</translation>
    </message>
    <message>
        <source>&amp;Proofread</source>
        <translation>ت&amp;دقيق</translation>
    </message>
    <message>
        <source>Pa&amp;ge</source>
        <translation>&amp;صفحة</translation>
    </message>
    <message>
        <source>&amp;Table</source>
        <translation>&amp;جدول</translation>
    </message>
    <message>
        <source>&amp;Help</source>
        <translation>مساعد&amp;ة</translation>
    </message>
    <message>
        <source>&amp;Open…</source>
        <translation>فتح…</translation>
    </message>
    <message>
        <source>Open &amp;Folder…</source>
        <translation>فتح مجلد…</translation>
    </message>
    <message>
        <source>Open &amp;Recent</source>
        <translation>الملفات الأخيرة</translation>
    </message>
    <message>
        <source>A&amp;dd Pages…</source>
        <translation>إضافة صفحات…</translation>
    </message>
    <message>
        <source>Add Some &amp;Pages of a File…</source>
        <translation>إضافة بعض صفحات ملف…</translation>
    </message>
    <message>
        <source>Sca&amp;n…</source>
        <translation>مسح ضوئي…</translation>
    </message>
    <message>
        <source>&amp;Save</source>
        <translation>حفظ</translation>
    </message>
    <message>
        <source>Save &amp;As…</source>
        <translation>حفظ باسم…</translation>
    </message>
    <message>
        <source>T&amp;itle and Cover…</source>
        <translation>العنوان والغلاف…</translation>
    </message>
    <message>
        <source>Save as &amp;Text…</source>
        <translation>حفظ النص…</translation>
    </message>
    <message>
        <source>&amp;Export…</source>
        <translation>تصدير…</translation>
    </message>
    <message>
        <source>Open in &amp;Word Processor</source>
        <translation>فتح في معالج النصوص</translation>
    </message>
    <message>
        <source>Con&amp;vert a Folder…</source>
        <translation>تحويل مجلد…</translation>
    </message>
    <message>
        <source>&amp;Close Document</source>
        <translation>إغلاق المستند</translation>
    </message>
    <message>
        <source>&amp;Quit</source>
        <translation>خروج</translation>
    </message>
    <message>
        <source>Clear the List</source>
        <translation>إفراغ القائمة</translation>
    </message>
    <message>
        <source>&amp;Undo</source>
        <translation>تراجع</translation>
    </message>
    <message>
        <source>&amp;Redo</source>
        <translation>إعادة</translation>
    </message>
    <message>
        <source>Cu&amp;t</source>
        <translation>قص</translation>
    </message>
    <message>
        <source>&amp;Copy</source>
        <translation>نسخ</translation>
    </message>
    <message>
        <source>&amp;Paste</source>
        <translation>لصق</translation>
    </message>
    <message>
        <source>Select &amp;All</source>
        <translation>تحديد الكل</translation>
    </message>
    <message>
        <source>Copy Page as R&amp;ich Text</source>
        <translation>نسخ الصفحة نصًا منسّقًا</translation>
    </message>
    <message>
        <source>&amp;Find…</source>
        <translation>بحث…</translation>
    </message>
    <message>
        <source>Find &amp;Next</source>
        <translation>البحث عن التالي</translation>
    </message>
    <message>
        <source>Find Pre&amp;vious</source>
        <translation>البحث عن السابق</translation>
    </message>
    <message>
        <source>R&amp;eplace…</source>
        <translation>استبدال…</translation>
    </message>
    <message>
        <source>Vowel &amp;Marks and Signs</source>
        <translation>الحركات والرموز</translation>
    </message>
    <message>
        <source>Zoom &amp;In</source>
        <translation>تكبير</translation>
    </message>
    <message>
        <source>Zoom &amp;Out</source>
        <translation>تصغير</translation>
    </message>
    <message>
        <source>Fit &amp;Width</source>
        <translation>ملاءمة العرض</translation>
    </message>
    <message>
        <source>Fit &amp;Page</source>
        <translation>ملاءمة الصفحة</translation>
    </message>
    <message>
        <source>&amp;Larger Text</source>
        <translation>تكبير الخط</translation>
    </message>
    <message>
        <source>&amp;Smaller Text</source>
        <translation>تصغير الخط</translation>
    </message>
    <message>
        <source>&amp;Fit Text to the Lines</source>
        <translation>ملاءمة الخط لطول الأسطر</translation>
    </message>
    <message>
        <source>&amp;Cleaned Image</source>
        <translation>الصورة المنقّاة</translation>
    </message>
    <message>
        <source>T&amp;humbnails</source>
        <translation>المصغّرات</translation>
    </message>
    <message>
        <source>&amp;Recognition Steps</source>
        <translation>خطوات التعرّف</translation>
    </message>
    <message>
        <source>&amp;Next Pane</source>
        <translation>الجزء التالي من النافذة</translation>
    </message>
    <message>
        <source>As the System</source>
        <translation>حسب النظام</translation>
    </message>
    <message>
        <source>Light</source>
        <translation>فاتح</translation>
    </message>
    <message>
        <source>Dark</source>
        <translation>داكن</translation>
    </message>
    <message>
        <source>&amp;Theme</source>
        <translation>المظهر</translation>
    </message>
    <message>
        <source>Lan&amp;guage</source>
        <translation>اللغة</translation>
    </message>
    <message>
        <source>&amp;Suspects of the Whole Book</source>
        <translation>مشتبهات الكتاب كله</translation>
    </message>
    <message>
        <source>D&amp;oubtful Structure</source>
        <translation>مواضع الشك في البنية</translation>
    </message>
    <message>
        <source>Letters and &amp;Digits</source>
        <translation>الحروف والأرقام</translation>
    </message>
    <message>
        <source>Next &amp;Unchecked Page</source>
        <translation>الصفحة التالية غير المدقّقة</translation>
    </message>
    <message>
        <source>&amp;Next Suspect</source>
        <translation>المشتبهة التالية</translation>
    </message>
    <message>
        <source>&amp;Previous Suspect</source>
        <translation>المشتبهة السابقة</translation>
    </message>
    <message>
        <source>&amp;Accept Word</source>
        <translation>قبول الكلمة</translation>
    </message>
    <message>
        <source>&amp;Other Readings</source>
        <translation>قراءات أخرى</translation>
    </message>
    <message>
        <source>&amp;Fix Last Correction Elsewhere…</source>
        <translation>تطبيق آخر تصحيح في مواضع أخرى…</translation>
    </message>
    <message>
        <source>&amp;Query This Word…</source>
        <translation>استفسار عن هذه الكلمة…</translation>
    </message>
    <message>
        <source>Add to &amp;Word List</source>
        <translation>إضافة إلى قائمة الكلمات</translation>
    </message>
    <message>
        <source>&amp;Edit Word List…</source>
        <translation>تحرير قائمة الكلمات…</translation>
    </message>
    <message>
        <source>Mark &amp;Line as Checked</source>
        <translation>وسم السطر مدقّقًا</translation>
    </message>
    <message>
        <source>Mark Page as &amp;Checked</source>
        <translation>وسم الصفحة مدقّقة</translation>
    </message>
    <message>
        <source>Stop at Doubtful Marks Too</source>
        <translation>التوقف عند الحركات والعلامات المشتبهة أيضًا</translation>
    </message>
    <message>
        <source>&amp;Bookmark This Page</source>
        <translation>علامة على هذه الصفحة</translation>
    </message>
    <message>
        <source>Mark &amp;More Suspects</source>
        <translation>زيادة الحساسية</translation>
    </message>
    <message>
        <source>Mark Fewe&amp;r Suspects</source>
        <translation>خفض الحساسية</translation>
    </message>
    <message>
        <source>&amp;Next Page</source>
        <translation>الصفحة التالية</translation>
    </message>
    <message>
        <source>&amp;Previous Page</source>
        <translation>الصفحة السابقة</translation>
    </message>
    <message>
        <source>&amp;Go to Page…</source>
        <translation>الانتقال إلى صفحة…</translation>
    </message>
    <message>
        <source>Next Boo&amp;kmark</source>
        <translation>العلامة التالية</translation>
    </message>
    <message>
        <source>Rotate &amp;Right</source>
        <translation>تدوير إلى اليمين</translation>
    </message>
    <message>
        <source>Rotate &amp;Left</source>
        <translation>تدوير إلى اليسار</translation>
    </message>
    <message>
        <source>Move &amp;Up</source>
        <translation>تقديم الصفحة</translation>
    </message>
    <message>
        <source>Move &amp;Down</source>
        <translation>تأخير الصفحة</translation>
    </message>
    <message>
        <source>Re&amp;move</source>
        <translation>حذف الصفحة</translation>
    </message>
    <message>
        <source>Page &amp;Type</source>
        <translation>نوع الصفحة</translation>
    </message>
    <message>
        <source>&amp;Clean-Up</source>
        <translation>التنقية</translation>
    </message>
    <message>
        <source>Read &amp;Again</source>
        <translation>إعادة القراءة</translation>
    </message>
    <message>
        <source>Read All Pag&amp;es Again</source>
        <translation>إعادة قراءة كل الصفحات</translation>
    </message>
    <message>
        <source>&amp;Stop Reading</source>
        <translation>إيقاف القراءة</translation>
    </message>
    <message>
        <source>C&amp;ontinue Reading</source>
        <translation>متابعة القراءة</translation>
    </message>
    <message>
        <source>Read the pages that are waiting, or else this one again</source>
        <translation>قراءة الصفحات المنتظرة، وإلا فإعادة قراءة هذه الصفحة</translation>
    </message>
    <message>
        <source>Go to Page</source>
        <translation>الانتقال إلى صفحة</translation>
    </message>
    <message>
        <source>Page:</source>
        <translation>الصفحة:</translation>
    </message>
    <message>
        <source>&amp;Outline, Bookmarks and Queries</source>
        <translation>المخطط والعلامات والاستفسارات</translation>
    </message>
    <message>
        <source>&amp;Role</source>
        <translation>الدور</translation>
    </message>
    <message>
        <source>Tie to Foot&amp;note</source>
        <translation>ربط بحاشية</translation>
    </message>
    <message>
        <source>&amp;Draw</source>
        <translation>رسم</translation>
    </message>
    <message>
        <source>&amp;Zone</source>
        <translation>المنطقة</translation>
    </message>
    <message>
        <source>Heading of Level &amp;{0}</source>
        <translation>عنوان من المستوى &amp;{0}</translation>
    </message>
    <message>
        <source>Not a Footnote Mark</source>
        <translation>ليست علامة حاشية</translation>
    </message>
    <message>
        <source>Zone &amp;Kind</source>
        <translation>نوع المنطقة</translation>
    </message>
    <message>
        <source>Zone R&amp;ole</source>
        <translation>دور المنطقة</translation>
    </message>
    <message>
        <source>&amp;Name Zone…</source>
        <translation>تسمية المنطقة…</translation>
    </message>
    <message>
        <source>&amp;Earlier in Reading Order</source>
        <translation>تقديم في ترتيب القراءة</translation>
    </message>
    <message>
        <source>&amp;Later in Reading Order</source>
        <translation>تأخير في ترتيب القراءة</translation>
    </message>
    <message>
        <source>Read Zone A&amp;gain</source>
        <translation>إعادة قراءة المنطقة</translation>
    </message>
    <message>
        <source>&amp;Delete Zone</source>
        <translation>حذف المنطقة</translation>
    </message>
    <message>
        <source>Eng&amp;ine</source>
        <translation>المحرّك</translation>
    </message>
    <message>
        <source>Language o&amp;f the Document</source>
        <translation>لغة المستند</translation>
    </message>
    <message>
        <source>Use the Te&amp;xt in PDFs</source>
        <translation>استعمال النص المضمَّن في ملفات PDF</translation>
    </message>
    <message>
        <source>&amp;Find Zones Again</source>
        <translation>إعادة كشف المناطق</translation>
    </message>
    <message>
        <source>&amp;Structure</source>
        <translation>ال&amp;بنية</translation>
    </message>
    <message>
        <source>&amp;Style</source>
        <translation>التنسيق</translation>
    </message>
    <message>
        <source>Insert Row &amp;Above</source>
        <translation>إدراج صف فوقه</translation>
    </message>
    <message>
        <source>Insert Row &amp;Below</source>
        <translation>إدراج صف تحته</translation>
    </message>
    <message>
        <source>Insert Column to the &amp;Right</source>
        <translation>إدراج عمود إلى اليمين</translation>
    </message>
    <message>
        <source>Insert Column to the &amp;Left</source>
        <translation>إدراج عمود إلى اليسار</translation>
    </message>
    <message>
        <source>&amp;Delete Rows</source>
        <translation>حذف الصفوف</translation>
    </message>
    <message>
        <source>Delete &amp;Columns</source>
        <translation>حذف الأعمدة</translation>
    </message>
    <message>
        <source>&amp;Merge Cells</source>
        <translation>دمج الخلايا</translation>
    </message>
    <message>
        <source>&amp;Unmerge Cells</source>
        <translation>فك دمج الخلايا</translation>
    </message>
    <message>
        <source>&amp;Split Row at the Caret</source>
        <translation>قسمة الصف عند المؤشر</translation>
    </message>
    <message>
        <source>S&amp;plit Column at the Caret</source>
        <translation>قسمة العمود عند المؤشر</translation>
    </message>
    <message>
        <source>Only the neural engine reads Persian, so nothing was changed.</source>
        <translation>لا يقرأ الفارسية إلا محرّك الشبكة العصبية، فلم يتغير شيء.</translation>
    </message>
    <message>
        <source>Other pages keep their text until they are read again.</source>
        <translation>تحتفظ الصفحات الأخرى بنصها حتى تُعاد قراءتها.</translation>
    </message>
    <message>
        <source>Read &amp;All Again</source>
        <translation>إعادة قراءة الكل</translation>
    </message>
    <message>
        <source>&amp;How to Proofread a Book</source>
        <translation>كيف تدقّق كتابًا</translation>
    </message>
    <message>
        <source>&amp;Keyboard Shortcuts</source>
        <translation>اختصارات لوحة المفاتيح</translation>
    </message>
    <message>
        <source>Open the &amp;Sample Page</source>
        <translation>فتح الصفحة التجريبية</translation>
    </message>
    <message>
        <source>Open &amp;Log</source>
        <translation>فتح السجل</translation>
    </message>
    <message>
        <source>&amp;About Mirqam</source>
        <translation>عن مِرقَم</translation>
    </message>
</context>
<context>
    <name>Names</name>
    <message>
        <source>Automatic</source>
        <translation>تلقائي</translation>
    </message>
    <message>
        <source>Arabic</source>
        <translation>العربية</translation>
    </message>
    <message>
        <source>Persian</source>
        <translation>الفارسية</translation>
    </message>
    <message>
        <source>Letter</source>
        <translation>رسالة</translation>
    </message>
    <message>
        <source>Book</source>
        <translation>كتاب</translation>
    </message>
    <message>
        <source>Magazine or Newspaper</source>
        <translation>مجلة أو صحيفة</translation>
    </message>
    <message>
        <source>Poetry</source>
        <translation>شعر</translation>
    </message>
    <message>
        <source>Table or Form</source>
        <translation>جدول أو استمارة</translation>
    </message>
    <message>
        <source>Photo</source>
        <translation>صورة بالكاميرا</translation>
    </message>
    <message>
        <source>Single Line</source>
        <translation>سطر واحد</translation>
    </message>
    <message>
        <source>Turn the Page Upright</source>
        <translation>تصحيح اتجاه الصفحة</translation>
    </message>
    <message>
        <source>Find the Sheet and Correct Its Perspective</source>
        <translation>كشف الورقة وتصحيح منظورها</translation>
    </message>
    <message>
        <source>Split Two-Page Spreads</source>
        <translation>فصل الصفحتين المتقابلتين</translation>
    </message>
    <message>
        <source>Straighten Skew</source>
        <translation>تقويم الميل</translation>
    </message>
    <message>
        <source>Scale Very Small or Large Text</source>
        <translation>ضبط حجم النص الصغير جدًا أو الكبير جدًا</translation>
    </message>
    <message>
        <source>Invert Light Text on Dark</source>
        <translation>عكس النص الفاتح على الخلفية الداكنة</translation>
    </message>
    <message>
        <source>Even Out Light and Colour</source>
        <translation>تسوية الإضاءة واللون</translation>
    </message>
    <message>
        <source>Remove Bleed-Through and Watermarks</source>
        <translation>إزالة أثر ظهر الورقة والعلامات المائية</translation>
    </message>
    <message>
        <source>Remove Dark Borders</source>
        <translation>إزالة الحواف الداكنة</translation>
    </message>
    <message>
        <source>Remove Noise and Specks</source>
        <translation>إزالة التشويش والشوائب</translation>
    </message>
    <message>
        <source>Straighten Curved Lines</source>
        <translation>تقويم الأسطر المنحنية</translation>
    </message>
    <message>
        <source>Neural Network (most accurate)</source>
        <translation>الشبكة العصبية (الأدق)</translation>
    </message>
    <message>
        <source>Moments and Probabilistic Network</source>
        <translation>العزوم والشبكة الاحتمالية</translation>
    </message>
    <message>
        <source>Accumulative Moments</source>
        <translation>العزوم التراكمية</translation>
    </message>
    <message>
        <source>Structural Features, Nearest Neighbours</source>
        <translation>السمات البنيوية وأقرب الجيران</translation>
    </message>
    <message>
        <source>Structural Features, Fuzzy Rules</source>
        <translation>السمات البنيوية والقواعد الضبابية</translation>
    </message>
    <message>
        <source>Chain Code Network</source>
        <translation>شبكة شفرة السلسلة</translation>
    </message>
    <message>
        <source>Bitmap Network</source>
        <translation>شبكة الصورة النقطية</translation>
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
<context>
    <name>Opening</name>
    <message>
        <source>Add Pages</source>
        <translation>إضافة صفحات</translation>
    </message>
    <message>
        <source>Open</source>
        <translation>فتح</translation>
    </message>
    <message>
        <source>Open Folder</source>
        <translation>فتح مجلد</translation>
    </message>
    <message>
        <source>Add Some Pages of a File</source>
        <translation>إضافة بعض صفحات ملف</translation>
    </message>
    <message>
        <source>A window holds one document, so only {0} is opened.</source>
        <translation>تتسع النافذة لمستند واحد، فلم يُفتح إلا {0}.</translation>
    </message>
    <message>
        <source>Opening…</source>
        <translation>يجري الفتح…</translation>
    </message>
    <message>
        <source>Other files that could not be opened: {0}.</source>
        <translation>ملفات أخرى تعذّر فتحها: {0}.</translation>
    </message>
    <message>
        <source>There are no images or PDFs in {0}.</source>
        <translation>ليس في {0} صور ولا ملفات PDF.</translation>
    </message>
    <message>
        <source>Subfolders that were not opened: {0}.</source>
        <translation>مجلدات فرعية لم تُفتح: {0}.</translation>
    </message>
    <message>
        <source>Open Them &amp;Too</source>
        <translation>افتحها &amp;أيضًا</translation>
    </message>
    <message>
        <source>Add pages</source>
        <translation>إضافة صفحات</translation>
    </message>
    <message>
        <source>Images and PDFs</source>
        <translation>الصور وملفات PDF</translation>
    </message>
    <message>
        <source>Images, PDFs and Mirqam documents</source>
        <translation>الصور وملفات PDF ومستندات مِرقَم</translation>
    </message>
    <message>
        <source>All files</source>
        <translation>كل الملفات</translation>
    </message>
</context>
<context>
    <name>Outline</name>
    <message>
        <source>The headings, bookmarks and queries of the book. The keys 1, 2 and 3 set the level of a heading, and of those that are set like it.</source>
        <translation>عناوين الكتاب وعلاماته واستفساراته. المفاتيح 1 و2 و3 تضبط مستوى العنوان، ومستوى ما طُبع على هيئته.</translation>
    </message>
    <message>
        <source>Outline</source>
        <translation>المخطط</translation>
    </message>
    <message>
        <source>Level</source>
        <translation>المستوى</translation>
    </message>
    <message>
        <source>Page</source>
        <translation>الصفحة</translation>
    </message>
    <message>
        <source>Role</source>
        <translation>الدور</translation>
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
        <source>Heading of Level {0}</source>
        <translation>عنوان من المستوى {0}</translation>
    </message>
    <message>
        <source>Remove bookmark</source>
        <translation>إزالة العلامة</translation>
    </message>
    <message>
        <source>Add bookmark</source>
        <translation>وضع علامة</translation>
    </message>
    <message>
        <source>Bookmark</source>
        <translation>علامة</translation>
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
    <name>PageCanvas</name>
    <message>
        <source>Page image</source>
        <translation>صورة الصفحة</translation>
    </message>
</context>
<context>
    <name>PageList</name>
    <message>
        <source>Page {0}</source>
        <translation>الصفحة {0}</translation>
    </message>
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
        <source>Pages that lose words of their text, now among the doubts: {0}.</source>
        <translation>صفحات تفقد كلمات من نصها، وقد صارت في مواضع الشك: {0}.</translation>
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
    <name>Piece</name>
    <message>
        <source>The piece of the page</source>
        <translation>موضعه من الصفحة</translation>
    </message>
</context>
<context>
    <name>Preview</name>
    <message>
        <source>Preview</source>
        <translation>معاينة</translation>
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
        <source>This document&apos;s profile, {0}, is not here. It learns for itself.</source>
        <translation>ملف تدريب هذا المستند، {0}، غير موجود هنا. سيتعلّم المستند لنفسه.</translation>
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
        <source>A profile is being trained. Wait for that to finish, or cancel it.</source>
        <translation>التدريب جارٍ على أحد ملفات التدريب. انتظر حتى ينتهي، أو ألغِه.</translation>
    </message>
    <message>
        <source>Mirqam profiles</source>
        <translation>ملفات تدريب مِرقَم</translation>
    </message>
    <message>
        <source>Name, such as that of the book or its typeface:</source>
        <translation>الاسم، كاسم الكتاب أو خطّه:</translation>
    </message>
    <message>
        <source>The profile is now “{0}”.</source>
        <translation>ملف التدريب الآن هو «{0}».</translation>
    </message>
</context>
<context>
    <name>ProfileStatus</name>
    <message>
        <source>Click to see what Mirqam has learnt, or to take it back.</source>
        <translation>انقر لترى ما تعلّمه مِرقَم، أو لتسحبه.</translation>
    </message>
    <message>
        <source>Learning is off</source>
        <translation>التعلّم متوقف</translation>
    </message>
    <message>
        <source>Letters learnt: {0}</source>
        <translation>الحروف المتعلَّمة: {0}</translation>
    </message>
    <message>
        <source>Typeface learnt</source>
        <translation>تعلَّم الخط</translation>
    </message>
</context>
<context>
    <name>Profiles</name>
    <message>
        <source>This document only</source>
        <translation>لهذا المستند وحده</translation>
    </message>
    <message>
        <source>default</source>
        <translation>الافتراضي</translation>
    </message>
</context>
<context>
    <name>Proofreader</name>
    <message>
        <source>Accept word</source>
        <translation>قبول الكلمة</translation>
    </message>
    <message>
        <source>Other places where {0} is settled too: {1}. Shift+Enter accepts only one.</source>
        <translation>مواضع أخرى حُسمت فيها {0}: {1}. ويقبل Shift+Enter موضعًا واحدًا فقط.</translation>
    </message>
    <message>
        <source>Undo</source>
        <translation>تراجع</translation>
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
        <source>The sum is wrong  ·  {0}</source>
        <translation>المجموع خطأ  ·  {0}</translation>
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
    <name>QPlatformTheme</name>
    <message>
        <source>Save</source>
        <translation>حفظ</translation>
    </message>
    <message>
        <source>Discard</source>
        <translation>عدم الحفظ</translation>
    </message>
    <message>
        <source>Cancel</source>
        <translation>إلغاء</translation>
    </message>
    <message>
        <source>Close</source>
        <translation>إغلاق</translation>
    </message>
    <message>
        <source>Open</source>
        <translation>فتح</translation>
    </message>
</context>
<context>
    <name>QShortcut</name>
    <message>
        <source>Up</source>
        <translation>Up</translation>
    </message>
    <message>
        <source>Down</source>
        <translation>Down</translation>
    </message>
    <message>
        <source>PgUp</source>
        <translation>PgUp</translation>
    </message>
    <message>
        <source>PgDown</source>
        <translation>PgDn</translation>
    </message>
    <message>
        <source>Return</source>
        <translation>Enter</translation>
    </message>
    <message>
        <source>Del</source>
        <translation>Del</translation>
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
    <name>RangeField</name>
    <message>
        <source>Pages</source>
        <translation>الصفحات</translation>
    </message>
    <message>
        <source>Pages chosen: {0} of {1}</source>
        <translation>الصفحات المختارة: {0} من {1}</translation>
    </message>
    <message>
        <source>Type page numbers from 1 to {0}.</source>
        <translation>اكتب أرقام صفحات من 1 إلى {0}.</translation>
    </message>
</context>
<context>
    <name>RoleProposals</name>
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
    <name>SamplesDialog</name>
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
    <name>ScanDialog</name>
    <message>
        <source>Scan</source>
        <translation>مسح ضوئي</translation>
    </message>
    <message>
        <source>&amp;Scan</source>
        <translation>ا&amp;مسح</translation>
    </message>
    <message>
        <source>S&amp;top</source>
        <translation>أو&amp;قف</translation>
    </message>
    <message>
        <source>&amp;Look Again</source>
        <translation>ا&amp;بحث مجددًا</translation>
    </message>
    <message>
        <source>S&amp;canner:</source>
        <translation>الما&amp;سح:</translation>
    </message>
    <message>
        <source>&amp;Resolution:</source>
        <translation>ال&amp;دقة:</translation>
    </message>
    <message>
        <source>C&amp;olour:</source>
        <translation>اللو&amp;ن:</translation>
    </message>
    <message>
        <source>&amp;Paper:</source>
        <translation>الو&amp;رق:</translation>
    </message>
    <message>
        <source>Looking for scanners…</source>
        <translation>جارٍ البحث عن الماسحات…</translation>
    </message>
    <message>
        <source>No scanner was found. Connect it, switch it on and look again.</source>
        <translation>لم يُعثر على ماسح. صِله وشغّله ثم ابحث مجددًا.</translation>
    </message>
    <message>
        <source>Asking the scanner what it can do…</source>
        <translation>جارٍ الاستعلام عن إمكانات الماسح…</translation>
    </message>
    <message>
        <source>{0} dpi</source>
        <translation>{0} نقطة في البوصة</translation>
    </message>
    <message>
        <source>Grey</source>
        <translation>رمادي</translation>
    </message>
    <message>
        <source>Colour</source>
        <translation>ملوّن</translation>
    </message>
    <message>
        <source>Black and white</source>
        <translation>أبيض وأسود</translation>
    </message>
    <message>
        <source>On the glass</source>
        <translation>على الزجاج</translation>
    </message>
    <message>
        <source>In the feeder</source>
        <translation>في وحدة التلقيم</translation>
    </message>
    <message>
        <source>Grey at 300 dpi suits most print. Use 400 or more for small type.</source>
        <translation>الرمادي بدقة 300 يناسب أكثر المطبوعات. اختر 400 أو أكثر للحرف الصغير.</translation>
    </message>
    <message>
        <source>Scanning…</source>
        <translation>جارٍ المسح…</translation>
    </message>
    <message>
        <source>Scan more pages, or close this to proofread.</source>
        <translation>امسح صفحات أخرى، أو أغلق هذه النافذة لتبدأ التدقيق.</translation>
    </message>
    <message>
        <source>Pages added to the document: {0}</source>
        <translation>الصفحات المضافة إلى المستند: {0}</translation>
    </message>
</context>
<context>
    <name>Session</name>
    <message>
        <source>Revert</source>
        <translation>استرجاع</translation>
    </message>
</context>
<context>
    <name>ShortcutList</name>
    <message>
        <source>Keyboard Shortcuts</source>
        <translation>اختصارات لوحة المفاتيح</translation>
    </message>
    <message>
        <source>Search</source>
        <translation>بحث</translation>
    </message>
    <message>
        <source>In the text</source>
        <translation>في النص</translation>
    </message>
    <message>
        <source>Next suspect</source>
        <translation>المشتبهة التالية</translation>
    </message>
    <message>
        <source>Previous suspect</source>
        <translation>المشتبهة السابقة</translation>
    </message>
    <message>
        <source>Accept the suspect and go on</source>
        <translation>قبول الكلمة المشتبهة والمتابعة</translation>
    </message>
    <message>
        <source>Pick another reading</source>
        <translation>اختيار قراءة أخرى</translation>
    </message>
    <message>
        <source>Accept it, but not its like elsewhere</source>
        <translation>قبولها وحدها، دون نظائرها</translation>
    </message>
    <message>
        <source>Pick another reading of a number</source>
        <translation>اختيار قراءة أخرى لعدد</translation>
    </message>
    <message>
        <source>Leave the suspect, to type digits or split the line</source>
        <translation>ترك الكلمة المشتبهة لكتابة أرقام أو قسمة السطر</translation>
    </message>
    <message>
        <source>Split the line, or at its start begin a paragraph</source>
        <translation>قسمة السطر، أو بدء فقرة عند أوله</translation>
    </message>
    <message>
        <source>At a line&apos;s start, join it to the one above</source>
        <translation>وصل السطر بما قبله عند أوله</translation>
    </message>
    <message>
        <source>Make the selection bold, italic or underlined</source>
        <translation>جعل المحدَّد غامقًا أو مائلًا أو مسطَّرًا</translation>
    </message>
    <message>
        <source>In a table</source>
        <translation>في الجدول</translation>
    </message>
    <message>
        <source>Next cell</source>
        <translation>الخلية التالية</translation>
    </message>
    <message>
        <source>Previous cell</source>
        <translation>الخلية السابقة</translation>
    </message>
    <message>
        <source>Select cells</source>
        <translation>تحديد خلايا</translation>
    </message>
    <message>
        <source>In the suspects of the whole book</source>
        <translation>في مشتبهات الكتاب كله</translation>
    </message>
    <message>
        <source>Accept all that are ticked, and go on</source>
        <translation>قبول المختار كله والمتابعة</translation>
    </message>
    <message>
        <source>Change the text without retyping it</source>
        <translation>تعديل النص دون إعادة كتابته</translation>
    </message>
    <message>
        <source>Delete a word that is in doubt only once</source>
        <translation>حذف كلمة اشتبهت مرة واحدة</translation>
    </message>
    <message>
        <source>Leave one out</source>
        <translation>استثناء كلمة</translation>
    </message>
    <message>
        <source>Skip them</source>
        <translation>تخطيها</translation>
    </message>
    <message>
        <source>Back to the text</source>
        <translation>العودة إلى النص</translation>
    </message>
    <message>
        <source>In the doubtful structure</source>
        <translation>في مواضع الشك في البنية</translation>
    </message>
    <message>
        <source>Accept it as it is, and go on</source>
        <translation>قبوله كما هو والمتابعة</translation>
    </message>
    <message>
        <source>Mend it, and go on</source>
        <translation>إصلاحه والمتابعة</translation>
    </message>
    <message>
        <source>Skip it</source>
        <translation>تخطيه</translation>
    </message>
    <message>
        <source>In the outline</source>
        <translation>في المخطط</translation>
    </message>
    <message>
        <source>Set a heading&apos;s level</source>
        <translation>ضبط مستوى العنوان</translation>
    </message>
    <message>
        <source>Make a heading body text, or remove a bookmark or query</source>
        <translation>جعل العنوان متنًا، أو إزالة علامة أو استفسار</translation>
    </message>
    <message>
        <source>In the proposed changes</source>
        <translation>في التغييرات المقترحة</translation>
    </message>
    <message>
        <source>Accept the ticked, and refuse the others</source>
        <translation>قبول المختار ورفض الباقي</translation>
    </message>
    <message>
        <source>Accept this one</source>
        <translation>قبول هذا التغيير</translation>
    </message>
    <message>
        <source>Refuse this one</source>
        <translation>رفض هذا التغيير</translation>
    </message>
    <message>
        <source>On the page</source>
        <translation>في الصفحة</translation>
    </message>
    <message>
        <source>Next zone</source>
        <translation>المنطقة التالية</translation>
    </message>
    <message>
        <source>Move the zone</source>
        <translation>نقل المنطقة</translation>
    </message>
    <message>
        <source>Resize the zone</source>
        <translation>تغيير حجم المنطقة</translation>
    </message>
    <message>
        <source>With a drawing tool, put down a zone</source>
        <translation>وضع منطقة بأداة الرسم</translation>
    </message>
    <message>
        <source>Go to the zone&apos;s text, or type some if it has none</source>
        <translation>الانتقال إلى نص المنطقة، أو كتابته إن لم يكن لها نص</translation>
    </message>
    <message>
        <source>Delete the zone</source>
        <translation>حذف المنطقة</translation>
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
    <name>Status</name>
    <message>
        <source>Progress</source>
        <translation>التقدّم</translation>
    </message>
    <message>
        <source>Go to the next page that is not checked</source>
        <translation>الانتقال إلى الصفحة التالية غير المدقّقة</translation>
    </message>
    <message>
        <source>Cancel</source>
        <translation>إلغاء</translation>
    </message>
    <message>
        <source>The higher it is, the more words are marked as suspects.</source>
        <translation>كلما ارتفعت زادت الكلمات التي تُعدّ مشتبهة.</translation>
    </message>
    <message>
        <source>Sensitivity</source>
        <translation>الحساسية</translation>
    </message>
    <message>
        <source>Reading… {0} of {1} pages done</source>
        <translation>تجري القراءة… اكتمل {0} من {1}</translation>
    </message>
    <message>
        <source>Reading…</source>
        <translation>تجري القراءة…</translation>
    </message>
    <message>
        <source>Suspects left: {0} on this page, {1} in all</source>
        <translation>الكلمات المشتبهة: {0} في الصفحة، {1} في المستند</translation>
    </message>
    <message>
        <source>Suspects left: {0}</source>
        <translation>الكلمات المشتبهة الباقية: {0}</translation>
    </message>
    <message>
        <source>Doubtful marks: {0}</source>
        <translation>الحركات والعلامات المشتبهة: {0}</translation>
    </message>
    <message>
        <source>{0} of {1} pages checked</source>
        <translation>الصفحات المدقّقة: {0} من {1}</translation>
    </message>
    <message>
        <source>Page {0} of {1}</source>
        <translation>الصفحة {0} من {1}</translation>
    </message>
    <message>
        <source>⚠ Not being saved</source>
        <translation>⚠ الحفظ متعذّر</translation>
    </message>
    <message>
        <source>Saved as you type</source>
        <translation>يُحفظ أولًا بأول</translation>
    </message>
    <message>
        <source>Kept as a draft</source>
        <translation>محفوظ مسودةً</translation>
    </message>
</context>
<context>
    <name>StepsDock</name>
    <message>
        <source>Recognition Steps</source>
        <translation>خطوات التعرّف</translation>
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
<context>
    <name>Structure</name>
    <message>
        <source>Tie footnote</source>
        <translation>ربط الحاشية</translation>
    </message>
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
        <source>Paste</source>
        <translation>لصق</translation>
    </message>
    <message>
        <source>Pasted over cells. Rows: {0}. Columns: {1}.</source>
        <translation>لُصق فوق الخلايا. الصفوف: {0}. الأعمدة: {1}.</translation>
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
    <name>Styles</name>
    <message>
        <source>&amp;Bold</source>
        <translation>غامق</translation>
    </message>
    <message>
        <source>&amp;Italic</source>
        <translation>مائل</translation>
    </message>
    <message>
        <source>&amp;Underlined</source>
        <translation>مسطَّر</translation>
    </message>
    <message>
        <source>&amp;Struck Out</source>
        <translation>مشطوب</translation>
    </message>
    <message>
        <source>&amp;Raised</source>
        <translation>مرتفع</translation>
    </message>
    <message>
        <source>&amp;Lowered</source>
        <translation>منخفض</translation>
    </message>
    <message>
        <source>Change style</source>
        <translation>تغيير التنسيق</translation>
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
        <source>Correct {0}</source>
        <translation>تصحيح {0}</translation>
    </message>
    <message>
        <source>Accept {0}</source>
        <translation>قبول {0}</translation>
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
    <name>Tabs</name>
    <message>
        <source>Views</source>
        <translation>طرق العرض</translation>
    </message>
    <message>
        <source>Page</source>
        <translation>الصفحة</translation>
    </message>
    <message>
        <source>Check</source>
        <translation>تدقيق</translation>
    </message>
    <message>
        <source>Outline</source>
        <translation>المخطط</translation>
    </message>
    <message>
        <source>Find</source>
        <translation>بحث</translation>
    </message>
    <message>
        <source>Changes ({0})</source>
        <translation>التغييرات ({0})</translation>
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
        <source>This page is not Arabic or Persian, the languages that Mirqam reads. Letters that those two lack are read wrongly, so every word is highlighted.</source>
        <translation>هذه الصفحة ليست بالعربية ولا بالفارسية، وهما اللغتان اللتان يقرؤهما مِرقَم. الحروف التي ليست فيهما تُقرأ خطأً، ولذلك ظُلِّلت كل الكلمات.</translation>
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
    <name>Thumbnails</name>
    <message>
        <source>Pages</source>
        <translation>الصفحات</translation>
    </message>
</context>
<context>
    <name>Toolbars</name>
    <message>
        <source>Open</source>
        <translation>فتح</translation>
    </message>
    <message>
        <source>Read</source>
        <translation>قراءة</translation>
    </message>
    <message>
        <source>Check</source>
        <translation>تدقيق</translation>
    </message>
    <message>
        <source>Export</source>
        <translation>تصدير</translation>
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
        <source>Save</source>
        <translation>حفظ</translation>
    </message>
    <message>
        <source>Select</source>
        <translation>تحديد</translation>
    </message>
    <message>
        <source>Draw Zone</source>
        <translation>رسم منطقة</translation>
    </message>
    <message>
        <source>Order</source>
        <translation>ترتيب</translation>
    </message>
    <message>
        <source>Dividers</source>
        <translation>الفواصل</translation>
    </message>
    <message>
        <source>Rotate</source>
        <translation>تدوير</translation>
    </message>
    <message>
        <source>Role</source>
        <translation>الدور</translation>
    </message>
    <message>
        <source>The role of the paragraph, or of the selected lines</source>
        <translation>دور الفقرة أو الأسطر المحدّدة</translation>
    </message>
    <message>
        <source>Table</source>
        <translation>جدول</translation>
    </message>
    <message>
        <source>Signs</source>
        <translation>رموز</translation>
    </message>
    <message>
        <source>Query</source>
        <translation>استفسار</translation>
    </message>
    <message>
        <source>Page Checked</source>
        <translation>الصفحة مدقّقة</translation>
    </message>
    <message>
        <source>Bookmark</source>
        <translation>علامة</translation>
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
    <name>Transfer</name>
    <message>
        <source>Copying…</source>
        <translation>جارٍ النسخ…</translation>
    </message>
    <message>
        <source>Pages that are not read yet, and will have no text: {0}
Go on?</source>
        <translation>صفحات لم تُقرأ بعد، وستخلو من النص: {0}
هل تريد المتابعة؟</translation>
    </message>
    <message>
        <source>No word processor was found. Install one, such as LibreOffice, and open {0}</source>
        <translation>لم يُعثر على معالج نصوص. ثبّت واحدًا، مثل LibreOffice، ثم افتح {0}</translation>
    </message>
    <message>
        <source>Exporting…</source>
        <translation>جارٍ التصدير…</translation>
    </message>
    <message>
        <source>Export</source>
        <translation>تصدير</translation>
    </message>
    <message>
        <source>{0} is a scan of this document, so it is kept. Choose another name.</source>
        <translation>الملف {0} من أصول هذا المستند، فلن يُستبدل. اختر اسمًا آخر.</translation>
    </message>
    <message>
        <source>{0} exists already. Replace it?</source>
        <translation>الملف {0} موجود. هل تريد استبداله؟</translation>
    </message>
    <message>
        <source>Choose Pages</source>
        <translation>اختيار الصفحات</translation>
    </message>
    <message>
        <source>Which pages of {0}?</source>
        <translation>أي الصفحات تريد من {0}؟</translation>
    </message>
    <message>
        <source>The password protects the images in this document, but not its text.</source>
        <translation>كلمة المرور تحمي صور هذا المستند، ولا تحمي نصه.</translation>
    </message>
    <message>
        <source>Open &amp;Without the Images</source>
        <translation>افتح &amp;بلا صور</translation>
    </message>
    <message>
        <source>Password</source>
        <translation>كلمة المرور</translation>
    </message>
    <message>
        <source>Something went wrong. Your work is kept, and the log has the details.</source>
        <translation>حدث خطأ. عملك محفوظ، والتفاصيل في السجل.</translation>
    </message>
    <message>
        <source>Cancel</source>
        <translation>إلغاء</translation>
    </message>
</context>
<context>
    <name>Welcome</name>
    <message>
        <source>Open a scan to read it</source>
        <translation>افتح صورة صفحة لقراءتها</translation>
    </message>
    <message>
        <source>Drop images, PDFs or a folder here, or paste a picture. Nothing leaves this computer.</source>
        <translation>أفلت هنا صورًا أو ملفات PDF أو مجلدًا، أو الصق صورة. لا يغادر شيء حاسوبك.</translation>
    </message>
    <message>
        <source>Open…</source>
        <translation>فتح…</translation>
    </message>
    <message>
        <source>Scan…</source>
        <translation>مسح ضوئي…</translation>
    </message>
    <message>
        <source>Convert a Folder…</source>
        <translation>تحويل مجلد…</translation>
    </message>
    <message>
        <source>Try the Sample Page</source>
        <translation>تجربة صفحة جاهزة</translation>
    </message>
    <message>
        <source>Recent files</source>
        <translation>الملفات الأخيرة</translation>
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
        <source>{0}, page {1}</source>
        <translation>{0}، الصفحة {1}</translation>
    </message>
    <message>
        <source>Images of the words</source>
        <translation>صور الكلمات</translation>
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
<context>
    <name>Workspace</name>
    <message>
        <source>Toolbar</source>
        <translation>شريط الأدوات</translation>
    </message>
    <message>
        <source>Page tools</source>
        <translation>أدوات الصفحة</translation>
    </message>
    <message>
        <source>Words</source>
        <translation>الكلمات</translation>
    </message>
    <message>
        <source>Structure</source>
        <translation>البنية</translation>
    </message>
    <message>
        <source>Letters</source>
        <translation>الحروف</translation>
    </message>
    <message>
        <source>Other blocks that are set alike, and could take the same role: {0}.</source>
        <translation>فقرات أخرى طُبعت على الهيئة نفسها، وقد يكون لها الدور نفسه: {0}.</translation>
    </message>
    <message>
        <source>Re&amp;view</source>
        <translation>را&amp;جِعها</translation>
    </message>
</context>
<context>
    <name>ZoneTemplates</name>
    <message>
        <source>&amp;Crop</source>
        <translation>القص</translation>
    </message>
    <message>
        <source>&amp;Apply These Zones To</source>
        <translation>تطبيق هذه المناطق على</translation>
    </message>
    <message>
        <source>Te&amp;mplates</source>
        <translation>القوالب</translation>
    </message>
    <message>
        <source>Drag a box round the part of the page that is to be read. Esc ends.</source>
        <translation>اسحب إطارًا حول ما تريد قراءته من الصفحة. ومفتاح Esc ينهي ذلك.</translation>
    </message>
    <message>
        <source>Fitting the zones to each page…</source>
        <translation>تجري مطابقة المناطق على كل صفحة…</translation>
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
        <source>The page has too few fixed words and rules for it to follow.</source>
        <translation>في الصفحة من الكلمات والخطوط الثابتة أقل مما يلزم ليهتدي به القالب.</translation>
    </message>
    <message>
        <source>Finding the page&apos;s fixed words and rules…</source>
        <translation>يجري البحث عن كلمات الصفحة وخطوطها الثابتة…</translation>
    </message>
    <message>
        <source>Check the zones with a question mark, whose labels were not found. Pages: {0}.</source>
        <translation>راجع المناطق التي عليها علامة استفهام، فلم يُعثر على تسمياتها. الصفحات: {0}.</translation>
    </message>
    <message>
        <source>Pages left as they are, because they are of another kind: {0}.</source>
        <translation>صفحات تُركت كما هي لأنها من نوع آخر: {0}.</translation>
    </message>
    <message>
        <source>Apply Anyway</source>
        <translation>طبِّق على كل حال</translation>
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
    <name>Zones</name>
    <message>
        <source>Text</source>
        <translation>نص</translation>
    </message>
    <message>
        <source>Table</source>
        <translation>جدول</translation>
    </message>
    <message>
        <source>Picture</source>
        <translation>صورة</translation>
    </message>
    <message>
        <source>Ignore</source>
        <translation>مهملة</translation>
    </message>
    <message>
        <source>Handwritten Letters</source>
        <translation>حروف بخط اليد</translation>
    </message>
    <message>
        <source>Body Text</source>
        <translation>متن</translation>
    </message>
    <message>
        <source>Heading</source>
        <translation>عنوان</translation>
    </message>
    <message>
        <source>Verse</source>
        <translation>شعر</translation>
    </message>
    <message>
        <source>Caption</source>
        <translation>تعليق صورة</translation>
    </message>
    <message>
        <source>Footnote</source>
        <translation>حاشية سفلية</translation>
    </message>
    <message>
        <source>Marginal Note</source>
        <translation>هامش جانبي</translation>
    </message>
    <message>
        <source>Running Head</source>
        <translation>ترويسة</translation>
    </message>
    <message>
        <source>Page Number</source>
        <translation>رقم الصفحة</translation>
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
        <source>Read ink</source>
        <translation>قراءة الحبر</translation>
    </message>
    <message>
        <source>Nothing could be read there: type it.</source>
        <translation>تعذّرت قراءة شيء هناك: اكتبه.</translation>
    </message>
    <message>
        <source>Only a zone that is read can have a name.</source>
        <translation>لا تُسمّى إلا منطقة تُقرأ.</translation>
    </message>
    <message>
        <source>The name of its column in a spreadsheet of such forms:</source>
        <translation>اسم عمودها في جدول بيانات هذه الاستمارات:</translation>
    </message>
    <message>
        <source>Name Zone</source>
        <translation>تسمية المنطقة</translation>
    </message>
    <message>
        <source>Name zone</source>
        <translation>تسمية المنطقة</translation>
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
        <source>Corrected lines that this change removed or shortened: {0}.</source>
        <translation>الأسطر المصحَّحة التي حذفها هذا التغيير أو حذف بعضها: {0}.</translation>
    </message>
</context>
<context>
    <name>_FolderField</name>
    <message>
        <source>Choose…</source>
        <translation>اختيار…</translation>
    </message>
</context>
</TS>
