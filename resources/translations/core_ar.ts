<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE TS>
<TS version="2.1" language="ar">
<context>
    <name>Errors</name>
    <message>
        <source>A [ in the pattern has no ] after it. To find the sign itself, type [[].</source>
        <translation>في النمط قوس معقوف مفتوح لم يُغلق. للبحث عن القوس نفسه ضعه بين قوسين معقوفين.</translation>
    </message>
    <message>
        <source>Deep training needs PyTorch, which this bundle lacks. Install Mirqam with pip, with its train extra.</source>
        <translation>يحتاج التدريب العميق إلى PyTorch وليس في هذه الحزمة. ثبّت مِرقَم بالأداة pip مع الإضافة train.</translation>
    </message>
    <message>
        <source> ({width} × {height} pixels)</source>
        <translation> ({width} × {height} بكسل)</translation>
    </message>
    <message>
        <source>1 page</source>
        <translation>صفحة واحدة</translation>
    </message>
    <message>
        <source>A profile&apos;s name has 1 to {most} characters, does not start with a dot, and has none of \ / : * ? &quot; &lt; &gt; |</source>
        <translation>اسم ملف التدريب من حرف إلى {most} حرفًا، ولا يبدأ بنقطة، وليس فيه شيء من \ / : * ? &quot; &lt; &gt; |</translation>
    </message>
    <message>
        <source>A template cannot be called “{name}”. Use up to 100 letters, digits and spaces.</source>
        <translation>لا يصلح «{name}» اسمًا لقالب. استعمل حروفًا وأرقامًا ومسافات لا تزيد على 100.</translation>
    </message>
    <message>
        <source>Another program is changing {name}. Save it under another name.</source>
        <translation>برنامج آخر يغيّر {name}. احفظه باسم آخر.</translation>
    </message>
    <message>
        <source>Deep training needs PyTorch. Install it in a terminal with: {command}</source>
        <translation>يحتاج التدريب العميق إلى PyTorch. ثبّته من الطرفية بالأمر: {command}</translation>
    </message>
    <message>
        <source>Deep training needs at least {least} proofread lines, and {name} has {lines}. Proofread another page first.</source>
        <translation>أقل ما يحتاج إليه التدريب العميق من الأسطر المدقّقة {least}، وفي {name} منها {lines}. دقّق صفحة أخرى أولًا.</translation>
    </message>
    <message>
        <source>Mirqam may not use {name} or its folder. Choose another folder.</source>
        <translation>لا يُسمح لمِرقَم باستعمال {name} أو مجلده. اختر مجلدًا آخر.</translation>
    </message>
    <message>
        <source>No font matches {pattern}. Install the fonts as CONTRIBUTING.md says.</source>
        <translation>لا خط يطابق {pattern}. ثبّت الخطوط كما في CONTRIBUTING.md.</translation>
    </message>
    <message>
        <source>Only the neural engine can learn a book by itself. Choose that one.</source>
        <translation>المحرّك العصبي وحده يتعلّم الكتاب من تلقاء نفسه، فاختره.</translation>
    </message>
    <message>
        <source>Only the neural engine reads Persian. Choose that one.</source>
        <translation>لا يقرأ الفارسية إلا المحرّك العصبي، فاختره.</translation>
    </message>
    <message>
        <source>PAGE XML holds one page to a file: write it to a folder.</source>
        <translation>صيغة PAGE XML تحفظ صفحة واحدة في كل ملف: اكتبها في مجلد.</translation>
    </message>
    <message>
        <source>Page {number} of {name}</source>
        <translation>الصفحة {number} من {name}</translation>
    </message>
    <message>
        <source>Pillow cannot join Arabic letters here. Install FriBiDi (libfribidi0).</source>
        <translation>تعذّر على Pillow وصل الحروف العربية هنا. ثبّت FriBiDi (libfribidi0).</translation>
    </message>
    <message>
        <source>Scanning needs SANE: install sane-utils on Debian or Ubuntu, or sane-backends on Fedora, Arch or Homebrew.</source>
        <translation>يحتاج المسح إلى SANE: ثبّت sane-utils في دبيان أو أوبونتو، أو sane-backends في فيدورا أو آرتش أو Homebrew.</translation>
    </message>
    <message>
        <source>The disk failed on {name}. Check that it is connected and has room.</source>
        <translation>أخفق القرص في {name}. تأكّد من أنه موصول وأن فيه متّسعًا.</translation>
    </message>
    <message>
        <source>The disk is too full for {name}. Free some space, or save it elsewhere.</source>
        <translation>لا يتسع القرص لـ{name}. أفرغ بعض المساحة، أو احفظه في مكان آخر.</translation>
    </message>
    <message>
        <source>The folder {folder} cannot be made: {reason}.</source>
        <translation>تعذّر إنشاء المجلد {folder}: {reason}.</translation>
    </message>
    <message>
        <source>The folder {folder} cannot be opened: {reason}.</source>
        <translation>تعذّر فتح المجلد {folder}: {reason}.</translation>
    </message>
    <message>
        <source>The format {name} can only be written to a named file.</source>
        <translation>لا تُكتب الصيغة {name} إلا في ملف له اسم.</translation>
    </message>
    <message>
        <source>The image {image} is damaged or missing in {name}. Its text is kept. Add the file again to see the image.</source>
        <translation>الصورة {image} تالفة أو مفقودة في {name}، ونصها محفوظ. أضف الملف من جديد لترى الصورة.</translation>
    </message>
    <message>
        <source>The letters of {name} cannot be joined on this computer. Install the FriBiDi library, or choose another font.</source>
        <translation>تعذّر وصل حروف {name} في هذا الحاسوب. ثبّت مكتبة FriBiDi، أو اختر خطًا آخر.</translation>
    </message>
    <message>
        <source>The password for {name} is wrong: try it again.</source>
        <translation>كلمة مرور {name} خاطئة: حاول مرة أخرى.</translation>
    </message>
    <message>
        <source>The replacement names wildcard {last}, but there are not so many.</source>
        <translation>يشير النص البديل إلى الرمز رقم {last}، ورموز النمط أقل من ذلك.</translation>
    </message>
    <message>
        <source>The scanner failed ({reason}): switch it off and on, and try again.</source>
        <translation>أخفق الماسح ({reason}): أطفئه ثم شغّله وحاول مرة أخرى.</translation>
    </message>
    <message>
        <source>The starter glyphs are missing from {folder}. Install Mirqam again.</source>
        <translation>أشكال الحروف الأولية مفقودة من {folder}. أعد تثبيت مِرقَم.</translation>
    </message>
    <message>
        <source>The template cannot be saved in {folder} ({reason}). Check that the folder is writable and that the disk is not full.</source>
        <translation>تعذّر حفظ القالب في {folder} ({reason}). تأكّد من أن الكتابة في المجلد مسموحة وأن القرص غير ممتلئ.</translation>
    </message>
    <message>
        <source>The template {path} cannot be deleted ({reason}). Check that its folder is writable.</source>
        <translation>تعذّر حذف القالب {path} ({reason}). تأكّد من أن الكتابة في مجلده مسموحة.</translation>
    </message>
    <message>
        <source>The template {path} cannot be opened ({reason}). Choose a readable file.</source>
        <translation>تعذّر فتح القالب {path} ({reason}). اختر ملفًا تمكن قراءته.</translation>
    </message>
    <message>
        <source>The word list cannot be saved in {folder} ({reason}). Check that the disk has room and the folder may be written.</source>
        <translation>تعذّر حفظ قائمة الكلمات في {folder} ({reason}). تأكّد من أن في القرص متّسعًا وأن الكتابة في المجلد مسموحة.</translation>
    </message>
    <message>
        <source>There are no pages to write to {name}: open or choose some.</source>
        <translation>لا صفحات تُكتب في {name}: افتح صفحات أو اخترها.</translation>
    </message>
    <message>
        <source>There is already a profile called {name}. Choose another name.</source>
        <translation>يوجد ملف تدريب باسم {name}. اختر اسمًا آخر.</translation>
    </message>
    <message>
        <source>There is no engine called {name}. Choose from {choices}.</source>
        <translation>لا محرّك باسم {name}. اختر من: {choices}.</translation>
    </message>
    <message>
        <source>There is no file {path}. Check the font&apos;s name.</source>
        <translation>لا ملف باسم {path}. تحقّق من اسم الخط.</translation>
    </message>
    <message>
        <source>There is no format called {name}: choose from {choices}.</source>
        <translation>لا صيغة باسم {name}. اختر من: {choices}.</translation>
    </message>
    <message>
        <source>There is no language {language}. Choose from {choices}.</source>
        <translation>لا لغة باسم {language}. اختر من: {choices}.</translation>
    </message>
    <message>
        <source>There is no profile {name}. Your profiles are: {choices}.</source>
        <translation>لا ملف تدريب باسم {name}. ملفاتك هي: {choices}.</translation>
    </message>
    <message>
        <source>There is no template called {name}. Give the path of a template file, or choose from {choices}.</source>
        <translation>لا قالب باسم {name}. اذكر مسار ملف قالب، أو اختر من: {choices}.</translation>
    </message>
    <message>
        <source>Unsaved work cannot be kept in {folder} ({reason}). Save the document.</source>
        <translation>تعذّر الاحتفاظ بالعمل غير المحفوظ في {folder} ({reason}). احفظ المستند.</translation>
    </message>
    <message>
        <source>You have no template called {name}.</source>
        <translation>ليس لديك قالب باسم {name}.</translation>
    </message>
    <message>
        <source>{count} pages</source>
        <translation>{count} من الصفحات</translation>
    </message>
    <message>
        <source>{folder} cannot be written: {reason}.</source>
        <translation>تعذّرت كتابة {folder}: {reason}.</translation>
    </message>
    <message>
        <source>{folder} holds no images or PDFs: choose the folder that they are in.</source>
        <translation>ليس في {folder} صور ولا ملفات PDF: اختر المجلد الذي هي فيه.</translation>
    </message>
    <message>
        <source>{folder} holds no pairs: each image needs its text in NAME.gt.txt.</source>
        <translation>ليس في {folder} أزواج: تحتاج كل صورة إلى نصها في ملف باسمها ينتهي بـ⁦.gt.txt⁩.</translation>
    </message>
    <message>
        <source>{name} has no text in {truth} beside it.</source>
        <translation>ليس بجانب {name} نص في {truth}.</translation>
    </message>
    <message>
        <source>{name} cannot be deleted: {reason}.</source>
        <translation>تعذّر حذف {name}: {reason}.</translation>
    </message>
    <message>
        <source>{name} cannot be opened. Check that it exists and that you may use it.</source>
        <translation>يتعذر فتح {name}. تحقق من وجوده ومن أن لك صلاحية استعماله.</translation>
    </message>
    <message>
        <source>{name} cannot be read as a font ({reason}). Choose a .ttf or .otf file.</source>
        <translation>تعذّرت قراءة {name} خطًا ({reason}). اختر ملفًا من نوع ttf أو otf.</translation>
    </message>
    <message>
        <source>{name} cannot be read or written. Check the disk that it is on.</source>
        <translation>تتعذر قراءة {name} أو الكتابة فيه. افحص القرص الذي عليه.</translation>
    </message>
    <message>
        <source>{name} cannot be read: {reason}.</source>
        <translation>تعذّرت قراءة {name}: {reason}.</translation>
    </message>
    <message>
        <source>{name} cannot be renamed: {reason}.</source>
        <translation>تعذّر تغيير اسم {name}: {reason}.</translation>
    </message>
    <message>
        <source>{name} cannot be written ({reason}). Choose another name or folder.</source>
        <translation>تعذّرت كتابة {name} ({reason}). اختر اسمًا آخر أو مجلدًا آخر.</translation>
    </message>
    <message>
        <source>{name} cannot be written, because it is read-only. Import a copy of it.</source>
        <translation>تتعذر الكتابة في {name} لأنه للقراءة فقط. استورد نسخة منه.</translation>
    </message>
    <message>
        <source>{name} cannot be written, because the disk is full. Free some space.</source>
        <translation>تتعذر الكتابة في {name} لأن القرص ممتلئ. أخلِ بعض المساحة.</translation>
    </message>
    <message>
        <source>{name} does not fit in memory: close other programs.</source>
        <translation>لا تتسع الذاكرة لـ{name}: أغلق البرامج الأخرى.</translation>
    </message>
    <message>
        <source>{name} has a password: unpack it, and open the folder.</source>
        <translation>الأرشيف {name} محمي بكلمة مرور: فكّ ضغطه ثم افتح المجلد.</translation>
    </message>
    <message>
        <source>{name} has been moved or deleted. Save it again.</source>
        <translation>نُقل الملف {name} أو حُذف. احفظه من جديد.</translation>
    </message>
    <message>
        <source>{name} has more than {most} pages: split it into smaller files.</source>
        <translation>عدد صفحات {name} يزيد على {most}: قسّمه ملفات أصغر.</translation>
    </message>
    <message>
        <source>{name} has no Arabic alphabet. Choose an Arabic font.</source>
        <translation>ليس في {name} حروف عربية. اختر خطًا عربيًا.</translation>
    </message>
    <message>
        <source>{name} has no image of the same name beside it.</source>
        <translation>ليس بجانب {name} صورة بالاسم نفسه.</translation>
    </message>
    <message>
        <source>{name} has no pages: copy or scan it again.</source>
        <translation>ليس في {name} صفحات: أعد نسخه أو مسحه.</translation>
    </message>
    <message>
        <source>{name} has only {pages}: choose pages that it has.</source>
        <translation>ليس في {name} إلا {pages}: اختر صفحات موجودة فيه.</translation>
    </message>
    <message>
        <source>{name} is a rare kind of TIFF: save it again with 8 bits and LZW.</source>
        <translation>الملف {name} نوع نادر من TIFF: أعد حفظه بعمق 8 بتات وبضغط LZW.</translation>
    </message>
    <message>
        <source>{name} is an archive that Mirqam cannot open: unpack it, and open the folder.</source>
        <translation>الملف {name} أرشيف لا يستطيع مِرقَم فتحه: فكّ ضغطه ثم افتح المجلد.</translation>
    </message>
    <message>
        <source>{name} is damaged or cut short: copy or scan it again.</source>
        <translation>الملف {name} تالف أو ناقص: أعد نسخه أو مسحه.</translation>
    </message>
    <message>
        <source>{name} is damaged or is not a Mirqam document. It was left as it is; open a backup, or the original scans.</source>
        <translation>الملف {name} تالف أو ليس من مستندات مِرقَم، وقد تُرك كما هو. افتح نسخة احتياطية أو الصور الأصلية.</translation>
    </message>
    <message>
        <source>{name} is damaged. Import a copy that you exported earlier, or start a new profile.</source>
        <translation>{name} تالف. استورد نسخة صدّرتها من قبل، أو ابدأ ملف تدريب جديدًا.</translation>
    </message>
    <message>
        <source>{name} is damaged. Save it again as UTF-8 text.</source>
        <translation>الملف {name} تالف. أعد حفظه نصًا بترميز UTF-8.</translation>
    </message>
    <message>
        <source>{name} is empty.</source>
        <translation>الملف {name} فارغ.</translation>
    </message>
    <message>
        <source>{name} is empty: copy or scan it again.</source>
        <translation>الملف {name} فارغ: أعد نسخه أو مسحه.</translation>
    </message>
    <message>
        <source>{name} is empty: type the text of its image in it.</source>
        <translation>الملف {name} فارغ: اكتب فيه نص صورته.</translation>
    </message>
    <message>
        <source>{name} is from another version. Install Mirqam again.</source>
        <translation>الملف {name} من إصدار آخر. أعد تثبيت مِرقَم.</translation>
    </message>
    <message>
        <source>{name} is in use by another program. Try again in a moment.</source>
        <translation>{name} قيد الاستعمال في برنامج آخر. أعد المحاولة بعد قليل.</translation>
    </message>
    <message>
        <source>{name} is locked by a certificate or a rights service: ask for a copy that is not.</source>
        <translation>الملف {name} مقفل بشهادة أو بخدمة حقوق: اطلب نسخة غير مقفلة.</translation>
    </message>
    <message>
        <source>{name} is not a Mirqam profile. Choose a file that Mirqam exported.</source>
        <translation>{name} ليس ملف تدريب لمِرقَم. اختر ملفًا صدّره مِرقَم.</translation>
    </message>
    <message>
        <source>{name} is not a usable template: {reason}. Mend it or save it again.</source>
        <translation>لا يصلح {name} قالبًا: {reason}. أصلحه أو أعد حفظه.</translation>
    </message>
    <message>
        <source>{name} is not an archive of images or PDFs: choose those.</source>
        <translation>الملف {name} ليس أرشيفًا لصور أو ملفات PDF: اختر صورًا أو ملفات PDF.</translation>
    </message>
    <message>
        <source>{name} is not an image or PDF that Mirqam can read: save it as PNG, JPEG, TIFF or PDF.</source>
        <translation>ليس {name} صورة ولا ملف PDF مما يقرؤه مِرقَم: احفظه بصيغة PNG أو JPEG أو TIFF أو PDF.</translation>
    </message>
    <message>
        <source>{name} is not plain text. Save it again as UTF-8 text.</source>
        <translation>ليس {name} نصًا عاديًا. أعد حفظه نصًا بترميز UTF-8.</translation>
    </message>
    <message>
        <source>{name} is not the text that {image} shows.</source>
        <translation>ليس {name} هو النص الظاهر في {image}.</translation>
    </message>
    <message>
        <source>{name} is open in another window. Close it there first.</source>
        <translation>الملف {name} مفتوح في نافذة أخرى. أغلقه هناك أولًا.</translation>
    </message>
    <message>
        <source>{name} is packed in a rare way: unpack it, and open the folder.</source>
        <translation>الأرشيف {name} مضغوط بطريقة نادرة: فكّ ضغطه ثم افتح المجلد.</translation>
    </message>
    <message>
        <source>{name} is protected: give its password.</source>
        <translation>الملف {name} محمي: أدخل كلمة مروره.</translation>
    </message>
    <message>
        <source>{name} is read-only. Save it elsewhere.</source>
        <translation>الملف {name} للقراءة فقط. احفظه في مكان آخر.</translation>
    </message>
    <message>
        <source>{name} is too large to be the text of one image.</source>
        <translation>الملف {name} أكبر من أن يكون نص صورة واحدة.</translation>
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
        <source>{name} was made by a newer Mirqam. Update Mirqam to use it.</source>
        <translation>أُنشئ {name} بإصدار أحدث من مِرقَم. حدّث مِرقَم لاستعماله.</translation>
    </message>
    <message>
        <source>{name} was made by a newer version of Mirqam. Update Mirqam to open it.</source>
        <translation>أُنشئ {name} بإصدار أحدث من مِرقَم. حدّث مِرقَم لفتحه.</translation>
    </message>
    <message>
        <source>{name} was not found. It may have been moved or renamed.</source>
        <translation>لم يُعثر على {name}. ربما نُقل أو غُيّر اسمه.</translation>
    </message>
    <message>
        <source>{path} cannot be opened ({reason}): check that you may read it.</source>
        <translation>تعذّر فتح {path} ({reason}): تأكّد من أن قراءته مسموحة لك.</translation>
    </message>
    <message>
        <source>{path} cannot be written ({reason}). Choose another place.</source>
        <translation>تعذّرت كتابة {path} ({reason}). اختر مكانًا آخر.</translation>
    </message>
    <message>
        <source>{path} cannot be written ({reason}): check that it is not open in another program, that its folder exists and is writable, and that the disk has room.</source>
        <translation>تعذّرت كتابة {path} ({reason}): تأكّد من أنه غير مفتوح في برنامج آخر، وأن مجلده موجود والكتابة فيه مسموحة، وأن في القرص متّسعًا.</translation>
    </message>
    <message>
        <source>{path} cannot be written: {reason}.</source>
        <translation>تعذّرت كتابة {path}: {reason}.</translation>
    </message>
    <message>
        <source>{path} does not exist: check its name and folder.</source>
        <translation>الملف {path} غير موجود: تحقّق من اسمه ومجلده.</translation>
    </message>
    <message>
        <source>{path} holds corrections, so it is kept: move it or write elsewhere.</source>
        <translation>في {path} تصحيحات فأُبقي عليه: انقله أو اكتب في مكان آخر.</translation>
    </message>
    <message>
        <source>{path} is a folder: choose a file in it.</source>
        <translation>إن {path} مجلد: اختر ملفًا منه.</translation>
    </message>
    <message>
        <source>“{name}” is the name of a page type. Choose another name.</source>
        <translation>«{name}» اسم لنوع من أنواع الصفحات. اختر اسمًا آخر.</translation>
    </message>
    <message>
        <source>“{text}” is not a choice of pages: write it like 1-3,7,10-</source>
        <translation>ليس «{text}» اختيارًا صحيحًا للصفحات: اكتبه على مثال ⁦1-3,7,10-⁩</translation>
    </message>
    <message>
        <source>The document has been closed. Open it again.</source>
        <translation>أُغلق المستند. افتحه من جديد.</translation>
    </message>
    <message>
        <source>A pattern may have at most {most} stars. Take some out.</source>
        <translation>لا يزيد عدد النجوم في النمط على {most}. احذف بعضها.</translation>
    </message>
    <message>
        <source>The feeder is empty: load the pages and scan again.</source>
        <translation>وحدة التغذية فارغة: ضع الأوراق وأعد المسح.</translation>
    </message>
    <message>
        <source>The paper is jammed: clear the feeder, then scan the rest.</source>
        <translation>انحشر الورق: أخرجه من وحدة التغذية ثم امسح الباقي.</translation>
    </message>
    <message>
        <source>The scanner does not answer: check its power and its cable.</source>
        <translation>الماسح لا يستجيب: تحقّق من تشغيله ومن سلكه.</translation>
    </message>
    <message>
        <source>The scanner is busy: close other scanning programs and try again.</source>
        <translation>الماسح مشغول: أغلق برامج المسح الأخرى وحاول مرة أخرى.</translation>
    </message>
    <message>
        <source>The scanner&apos;s cover is open: close it and scan again.</source>
        <translation>غطاء الماسح مفتوح: أغلقه وأعد المسح.</translation>
    </message>
    <message>
        <source>This scanner has no feeder: scan from its glass.</source>
        <translation>ليس لهذا الماسح وحدة تغذية: امسح من لوحه الزجاجي.</translation>
    </message>
    <message>
        <source>You may not use this scanner: ask an administrator for access.</source>
        <translation>لا يُسمح لك باستعمال هذا الماسح: اطلب الإذن من مدير النظام.</translation>
    </message>
</context>
</TS>
