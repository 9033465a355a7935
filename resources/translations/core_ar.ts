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
        <source>A pattern may have at most {0} stars. Take some out.</source>
        <translation>لا يزيد عدد النجوم في النمط على {0}. احذف بعضها.</translation>
    </message>
    <message>
        <source>A profile&apos;s name has 1 to {0} characters, does not start with a dot, and has none of \ / : * ? &quot; &lt; &gt; |</source>
        <translation>اسم ملف التدريب من حرف إلى {0} حرفًا، ولا يبدأ بنقطة، وليس فيه شيء من \ / : * ? &quot; &lt; &gt; |</translation>
    </message>
    <message>
        <source>A template cannot be called “{0}”. Use up to 100 letters, digits and spaces.</source>
        <translation>لا يصلح «{0}» اسمًا لقالب. استعمل حروفًا وأرقامًا ومسافات لا تزيد على 100.</translation>
    </message>
    <message>
        <source>Another program is changing {0}. Save it under another name.</source>
        <translation>برنامج آخر يغيّر {0}. احفظه باسم آخر.</translation>
    </message>
    <message>
        <source>Deep training needs PyTorch, which this bundle lacks. Install Mirqam with pip, with its train extra.</source>
        <translation>يحتاج التدريب العميق إلى PyTorch وليس في هذه الحزمة. ثبّت مِرقَم بالأداة pip مع الإضافة train.</translation>
    </message>
    <message>
        <source>Deep training needs PyTorch. Install it in a terminal with: {0}</source>
        <translation>يحتاج التدريب العميق إلى PyTorch. ثبّته من الطرفية بالأمر: {0}</translation>
    </message>
    <message>
        <source>Deep training needs at least {0} proofread lines, and {1} has {2}. Proofread another page first.</source>
        <translation>أقل ما يحتاج إليه التدريب العميق من الأسطر المدقّقة {0}، وفي {1} منها {2}. دقّق صفحة أخرى أولًا.</translation>
    </message>
    <message>
        <source>Mirqam may not use {0} or its folder. Choose another folder.</source>
        <translation>لا يُسمح لمِرقَم باستعمال {0} أو مجلده. اختر مجلدًا آخر.</translation>
    </message>
    <message>
        <source>No font matches {0}. Install the fonts as docs/model.md says.</source>
        <translation>لا خط يطابق {0}. ثبّت الخطوط كما في docs/model.md.</translation>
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
        <source>Pillow cannot join Arabic letters here. Install FriBiDi (libfribidi0).</source>
        <translation>تعذّر على Pillow وصل الحروف العربية هنا. ثبّت FriBiDi (libfribidi0).</translation>
    </message>
    <message>
        <source>Scanning needs SANE: install sane-utils on Debian or Ubuntu, or sane-backends on Fedora, Arch or Homebrew.</source>
        <translation>يحتاج المسح إلى SANE: ثبّت sane-utils في دبيان أو أوبونتو، أو sane-backends في فيدورا أو آرتش أو Homebrew.</translation>
    </message>
    <message>
        <source>The disk failed on {0}. Check that it is connected and has room.</source>
        <translation>أخفق القرص في {0}. تأكّد من أنه موصول وأن فيه متّسعًا.</translation>
    </message>
    <message>
        <source>The disk is too full for {0}. Free some space, or save it elsewhere.</source>
        <translation>لا يتسع القرص لـ{0}. أفرغ بعض المساحة، أو احفظه في مكان آخر.</translation>
    </message>
    <message>
        <source>The document has been closed. Open it again.</source>
        <translation>أُغلق المستند. افتحه من جديد.</translation>
    </message>
    <message>
        <source>The feeder is empty: load the pages and scan again.</source>
        <translation>وحدة التغذية فارغة: ضع الأوراق وأعد المسح.</translation>
    </message>
    <message>
        <source>The folder {0} cannot be made: {1}.</source>
        <translation>تعذّر إنشاء المجلد {0}: {1}.</translation>
    </message>
    <message>
        <source>The folder {0} cannot be opened: {1}.</source>
        <translation>تعذّر فتح المجلد {0}: {1}.</translation>
    </message>
    <message>
        <source>The format {0} can only be written to a named file.</source>
        <translation>لا تُكتب الصيغة {0} إلا في ملف له اسم.</translation>
    </message>
    <message>
        <source>The image {0} is damaged or missing in {1}. Its text is kept. Add the file again to see the image.</source>
        <translation>الصورة {0} تالفة أو مفقودة في {1}، ونصها محفوظ. أضف الملف من جديد لترى الصورة.</translation>
    </message>
    <message>
        <source>The letters of {0} cannot be joined on this computer. Install the FriBiDi library, or choose another font.</source>
        <translation>تعذّر وصل حروف {0} في هذا الحاسوب. ثبّت مكتبة FriBiDi، أو اختر خطًا آخر.</translation>
    </message>
    <message>
        <source>The paper is jammed: clear the feeder, then scan the rest.</source>
        <translation>انحشر الورق: أخرجه من وحدة التغذية ثم امسح الباقي.</translation>
    </message>
    <message>
        <source>The password for {0} is wrong: try it again.</source>
        <translation>كلمة مرور {0} خاطئة: حاول مرة أخرى.</translation>
    </message>
    <message>
        <source>The replacement names wildcard {0}, but there are not so many.</source>
        <translation>يشير النص البديل إلى الرمز رقم {0}، ورموز النمط أقل من ذلك.</translation>
    </message>
    <message>
        <source>The scanner does not answer: check its power and its cable.</source>
        <translation>الماسح لا يستجيب: تحقّق من تشغيله ومن سلكه.</translation>
    </message>
    <message>
        <source>The scanner failed ({0}): switch it off and on, and try again.</source>
        <translation>أخفق الماسح ({0}): أطفئه ثم شغّله وحاول مرة أخرى.</translation>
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
        <source>The starter glyphs are missing from {0}. Install Mirqam again.</source>
        <translation>أشكال الحروف الأولية مفقودة من {0}. أعد تثبيت مِرقَم.</translation>
    </message>
    <message>
        <source>The template cannot be saved in {0} ({1}). Check that the folder is writable and that the disk is not full.</source>
        <translation>تعذّر حفظ القالب في {0} ({1}). تأكّد من أن الكتابة في المجلد مسموحة وأن القرص غير ممتلئ.</translation>
    </message>
    <message>
        <source>The template {0} cannot be deleted ({1}). Check that its folder is writable.</source>
        <translation>تعذّر حذف القالب {0} ({1}). تأكّد من أن الكتابة في مجلده مسموحة.</translation>
    </message>
    <message>
        <source>The template {0} cannot be opened ({1}). Choose a readable file.</source>
        <translation>تعذّر فتح القالب {0} ({1}). اختر ملفًا تمكن قراءته.</translation>
    </message>
    <message>
        <source>The word list cannot be saved in {0} ({1}). Check that the disk has room and the folder may be written.</source>
        <translation>تعذّر حفظ قائمة الكلمات في {0} ({1}). تأكّد من أن في القرص متّسعًا وأن الكتابة في المجلد مسموحة.</translation>
    </message>
    <message>
        <source>There are no pages to write to {0}: open or choose some.</source>
        <translation>لا صفحات تُكتب في {0}: افتح صفحات أو اخترها.</translation>
    </message>
    <message>
        <source>There is already a profile called {0}. Choose another name.</source>
        <translation>يوجد ملف تدريب باسم {0}. اختر اسمًا آخر.</translation>
    </message>
    <message>
        <source>There is no engine called {0}. Choose from {1}.</source>
        <translation>لا محرّك باسم {0}. اختر من: {1}.</translation>
    </message>
    <message>
        <source>There is no file {0}. Check the font&apos;s name.</source>
        <translation>لا ملف باسم {0}. تحقّق من اسم الخط.</translation>
    </message>
    <message>
        <source>There is no format called {0}: choose from {1}.</source>
        <translation>لا صيغة باسم {0}. اختر من: {1}.</translation>
    </message>
    <message>
        <source>There is no language {0}. Choose from {1}.</source>
        <translation>لا لغة باسم {0}. اختر من: {1}.</translation>
    </message>
    <message>
        <source>There is no profile {0}. Your profiles are: {1}.</source>
        <translation>لا ملف تدريب باسم {0}. ملفاتك هي: {1}.</translation>
    </message>
    <message>
        <source>There is no template called {0}. Give the path of a template file, or choose from {1}.</source>
        <translation>لا قالب باسم {0}. اذكر مسار ملف قالب، أو اختر من: {1}.</translation>
    </message>
    <message>
        <source>This scanner has no feeder: scan from its glass.</source>
        <translation>ليس لهذا الماسح وحدة تغذية: امسح من لوحه الزجاجي.</translation>
    </message>
    <message>
        <source>Unsaved work cannot be kept in {0} ({1}). Save the document.</source>
        <translation>تعذّر الاحتفاظ بالعمل غير المحفوظ في {0} ({1}). احفظ المستند.</translation>
    </message>
    <message>
        <source>You have no template called {0}.</source>
        <translation>ليس لديك قالب باسم {0}.</translation>
    </message>
    <message>
        <source>You may not use this scanner: ask an administrator for access.</source>
        <translation>لا يُسمح لك باستعمال هذا الماسح: اطلب الإذن من مدير النظام.</translation>
    </message>
    <message>
        <source>{0} cannot be deleted: {1}.</source>
        <translation>تعذّر حذف {0}: {1}.</translation>
    </message>
    <message>
        <source>{0} cannot be opened ({1}): check that you may read it.</source>
        <translation>تعذّر فتح {0} ({1}): تأكّد من أن قراءته مسموحة لك.</translation>
    </message>
    <message>
        <source>{0} cannot be opened. Check that it exists and that you may use it.</source>
        <translation>يتعذر فتح {0}. تحقق من وجوده ومن أن لك صلاحية استعماله.</translation>
    </message>
    <message>
        <source>{0} cannot be read as a font ({1}). Choose a .ttf or .otf file.</source>
        <translation>تعذّرت قراءة {0} خطًا ({1}). اختر ملفًا من نوع ttf أو otf.</translation>
    </message>
    <message>
        <source>{0} cannot be read or written. Check the disk that it is on.</source>
        <translation>تتعذر قراءة {0} أو الكتابة فيه. افحص القرص الذي عليه.</translation>
    </message>
    <message>
        <source>{0} cannot be read: {1}.</source>
        <translation>تعذّرت قراءة {0}: {1}.</translation>
    </message>
    <message>
        <source>{0} cannot be renamed: {1}.</source>
        <translation>تعذّر تغيير اسم {0}: {1}.</translation>
    </message>
    <message>
        <source>{0} cannot be written ({1}). Choose another name or folder.</source>
        <translation>تعذّرت كتابة {0} ({1}). اختر اسمًا آخر أو مجلدًا آخر.</translation>
    </message>
    <message>
        <source>{0} cannot be written ({1}). Choose another place.</source>
        <translation>تعذّرت كتابة {0} ({1}). اختر مكانًا آخر.</translation>
    </message>
    <message>
        <source>{0} cannot be written ({1}): check that it is not open in another program, that its folder exists and is writable, and that the disk has room.</source>
        <translation>تعذّرت كتابة {0} ({1}): تأكّد من أنه غير مفتوح في برنامج آخر، وأن مجلده موجود والكتابة فيه مسموحة، وأن في القرص متّسعًا.</translation>
    </message>
    <message>
        <source>{0} cannot be written, because it is read-only. Import a copy of it.</source>
        <translation>تتعذر الكتابة في {0} لأنه للقراءة فقط. استورد نسخة منه.</translation>
    </message>
    <message>
        <source>{0} cannot be written, because the disk is full. Free some space.</source>
        <translation>تتعذر الكتابة في {0} لأن القرص ممتلئ. أخلِ بعض المساحة.</translation>
    </message>
    <message>
        <source>{0} cannot be written: {1}.</source>
        <translation>تعذّرت كتابة {0}: {1}.</translation>
    </message>
    <message>
        <source>{0} does not exist: check its name and folder.</source>
        <translation>الملف {0} غير موجود: تحقّق من اسمه ومجلده.</translation>
    </message>
    <message>
        <source>{0} does not fit in memory: close other programs.</source>
        <translation>لا تتسع الذاكرة لـ{0}: أغلق البرامج الأخرى.</translation>
    </message>
    <message>
        <source>{0} has a password: unpack it, and open the folder.</source>
        <translation>الأرشيف {0} محمي بكلمة مرور: فكّ ضغطه ثم افتح المجلد.</translation>
    </message>
    <message>
        <source>{0} has been moved or deleted. Save it again.</source>
        <translation>نُقل الملف {0} أو حُذف. احفظه من جديد.</translation>
    </message>
    <message>
        <source>{0} has more than {1} pages: split it into smaller files.</source>
        <translation>عدد صفحات {0} يزيد على {1}: قسّمه ملفات أصغر.</translation>
    </message>
    <message>
        <source>{0} has no Arabic alphabet. Choose an Arabic font.</source>
        <translation>ليس في {0} حروف عربية. اختر خطًا عربيًا.</translation>
    </message>
    <message>
        <source>{0} has no pages: copy or scan it again.</source>
        <translation>ليس في {0} صفحات: أعد نسخه أو مسحه.</translation>
    </message>
    <message>
        <source>{0} has no text in {1}{2} beside it.</source>
        <translation>ليس بجانب {0} نص في {1}{2}.</translation>
    </message>
    <message>
        <source>{0} has only {1}: choose pages that it has.</source>
        <translation>ليس في {0} إلا {1}: اختر صفحات موجودة فيه.</translation>
    </message>
    <message>
        <source>{0} holds corrections, so it is kept: move it or write elsewhere.</source>
        <translation>في {0} تصحيحات فأُبقي عليه: انقله أو اكتب في مكان آخر.</translation>
    </message>
    <message>
        <source>{0} holds no images or PDFs: choose the folder that they are in.</source>
        <translation>ليس في {0} صور ولا ملفات PDF: اختر المجلد الذي هي فيه.</translation>
    </message>
    <message>
        <source>{0} holds no pairs: each image needs its text in NAME{1}.</source>
        <translation>ليس في {0} أزواج: تحتاج كل صورة إلى نصها في ملف باسمها ينتهي بـ{1}.</translation>
    </message>
    <message>
        <source>{0} is a folder: choose a file in it.</source>
        <translation>إن {0} مجلد: اختر ملفًا منه.</translation>
    </message>
    <message>
        <source>{0} is a rare kind of TIFF: save it again with 8 bits and LZW.</source>
        <translation>الملف {0} نوع نادر من TIFF: أعد حفظه بعمق 8 بتات وبضغط LZW.</translation>
    </message>
    <message>
        <source>{0} is an archive that Mirqam cannot open: unpack it, and open the folder.</source>
        <translation>الملف {0} أرشيف لا يستطيع مِرقَم فتحه: فكّ ضغطه ثم افتح المجلد.</translation>
    </message>
    <message>
        <source>{0} is damaged or cut short: copy or scan it again.</source>
        <translation>الملف {0} تالف أو ناقص: أعد نسخه أو مسحه.</translation>
    </message>
    <message>
        <source>{0} is damaged or is not a Mirqam document. It was left as it is; open a backup, or the original scans.</source>
        <translation>الملف {0} تالف أو ليس من مستندات مِرقَم، وقد تُرك كما هو. افتح نسخة احتياطية أو الصور الأصلية.</translation>
    </message>
    <message>
        <source>{0} is damaged. Import a copy that you exported earlier, or start a new profile.</source>
        <translation>{0} تالف. استورد نسخة صدّرتها من قبل، أو ابدأ ملف تدريب جديدًا.</translation>
    </message>
    <message>
        <source>{0} is damaged. Save it again as UTF-8 text.</source>
        <translation>الملف {0} تالف. أعد حفظه نصًا بترميز UTF-8.</translation>
    </message>
    <message>
        <source>{0} is empty: copy or scan it again.</source>
        <translation>الملف {0} فارغ: أعد نسخه أو مسحه.</translation>
    </message>
    <message>
        <source>{0} is empty: type the text of its image in it.</source>
        <translation>الملف {0} فارغ: اكتب فيه نص صورته.</translation>
    </message>
    <message>
        <source>{0} is from another version. Install Mirqam again.</source>
        <translation>الملف {0} من إصدار آخر. أعد تثبيت مِرقَم.</translation>
    </message>
    <message>
        <source>{0} is in use by another program. Try again in a moment.</source>
        <translation>{0} قيد الاستعمال في برنامج آخر. أعد المحاولة بعد قليل.</translation>
    </message>
    <message>
        <source>{0} is locked by a certificate or a rights service: ask for a copy that is not.</source>
        <translation>الملف {0} مقفل بشهادة أو بخدمة حقوق: اطلب نسخة غير مقفلة.</translation>
    </message>
    <message>
        <source>{0} is not a Mirqam profile. Choose a file that Mirqam exported.</source>
        <translation>{0} ليس ملف تدريب لمِرقَم. اختر ملفًا صدّره مِرقَم.</translation>
    </message>
    <message>
        <source>{0} is not a usable template: {1}. Mend it or save it again.</source>
        <translation>لا يصلح {0} قالبًا: {1}. أصلحه أو أعد حفظه.</translation>
    </message>
    <message>
        <source>{0} is not an archive of images or PDFs: choose those.</source>
        <translation>الملف {0} ليس أرشيفًا لصور أو ملفات PDF: اختر صورًا أو ملفات PDF.</translation>
    </message>
    <message>
        <source>{0} is not an image or PDF that Mirqam can read: save it as PNG, JPEG, TIFF or PDF.</source>
        <translation>ليس {0} صورة ولا ملف PDF مما يقرؤه مِرقَم: احفظه بصيغة PNG أو JPEG أو TIFF أو PDF.</translation>
    </message>
    <message>
        <source>{0} is not plain text. Save it again as UTF-8 text.</source>
        <translation>ليس {0} نصًا عاديًا. أعد حفظه نصًا بترميز UTF-8.</translation>
    </message>
    <message>
        <source>{0} is open in another window. Close it there first.</source>
        <translation>الملف {0} مفتوح في نافذة أخرى. أغلقه هناك أولًا.</translation>
    </message>
    <message>
        <source>{0} is packed in a rare way: unpack it, and open the folder.</source>
        <translation>الأرشيف {0} مضغوط بطريقة نادرة: فكّ ضغطه ثم افتح المجلد.</translation>
    </message>
    <message>
        <source>{0} is protected: give its password.</source>
        <translation>الملف {0} محمي: أدخل كلمة مروره.</translation>
    </message>
    <message>
        <source>{0} is read-only. Save it elsewhere.</source>
        <translation>الملف {0} للقراءة فقط. احفظه في مكان آخر.</translation>
    </message>
    <message>
        <source>{0} is too large to be the text of one image.</source>
        <translation>الملف {0} أكبر من أن يكون نص صورة واحدة.</translation>
    </message>
    <message>
        <source>{0} is too large{1}: the limit is {2} million pixels and {3} a side, so scan it at a lower resolution.</source>
        <translation>الملف {0} كبير جدًا{1}: الحد {2} مليون بكسل و{3} للضلع، فامسحه بدقة أقل.</translation>
    </message>
    <message>
        <source>{0} unpacks to more than {1} GB, or holds a file of more than {2} MB: unpack it, and open the folder.</source>
        <translation>يزيد حجم {0} بعد فكّه على {1} غيغابايت، أو فيه ملف يزيد على {2} ميغابايت: فكّ ضغطه ثم افتح المجلد.</translation>
    </message>
    <message>
        <source>{0} was made by a newer Mirqam. Update Mirqam to use it.</source>
        <translation>أُنشئ {0} بإصدار أحدث من مِرقَم. حدّث مِرقَم لاستعماله.</translation>
    </message>
    <message>
        <source>{0} was made by a newer version of Mirqam. Update Mirqam to open it.</source>
        <translation>أُنشئ {0} بإصدار أحدث من مِرقَم. حدّث مِرقَم لفتحه.</translation>
    </message>
    <message>
        <source>{0} was not found. It may have been moved or renamed.</source>
        <translation>لم يُعثر على {0}. ربما نُقل أو غُيّر اسمه.</translation>
    </message>
    <message>
        <source>{0}{1} has no image of the same name beside it.</source>
        <translation>ليس بجانب {0}{1} صورة بالاسم نفسه.</translation>
    </message>
    <message>
        <source>{0}{1} is not the text that {2} shows.</source>
        <translation>ليس {0}{1} هو النص الظاهر في {2}.</translation>
    </message>
    <message>
        <source>“{0}” is not a choice of pages: write it like 1-3,7,10-</source>
        <translation>ليس «{0}» اختيارًا صحيحًا للصفحات: اكتبه على مثال ⁦1-3,7,10-⁩</translation>
    </message>
    <message>
        <source>“{0}” is the name of a page type. Choose another name.</source>
        <translation>«{0}» اسم لنوع من أنواع الصفحات. اختر اسمًا آخر.</translation>
    </message>
</context>
</TS>
