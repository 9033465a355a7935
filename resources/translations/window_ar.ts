<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE TS>
<TS version="2.1" language="ar">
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
    <name>ContextMenus</name>
    <message>
        <source>Delete the Word</source>
        <translation>حذف الكلمة</translation>
    </message>
</context>
<context>
    <name>Documents</name>
    <message>
        <source>{0} is read-only. Save it elsewhere to keep your changes.</source>
        <translation>الملف {0} للقراءة فقط. احفظه في مكان آخر لتبقى تغييراتك.</translation>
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
        <source>Save As…</source>
        <translation>حفظ باسم…</translation>
    </message>
    <message>
        <source>Mirqam documents</source>
        <translation>مستندات مِرقَم</translation>
    </message>
    <message>
        <source>Your work is still here.</source>
        <translation>لم يضع شيء من عملك.</translation>
    </message>
    <message>
        <source>Save the document elsewhere?</source>
        <translation>أتريد حفظ المستند في مكان آخر؟</translation>
    </message>
</context>
<context>
    <name>Exporting</name>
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
        <source>Text</source>
        <translation>نص</translation>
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
        <source>All Suspects lists the doubtful words, the most frequent first, with their images side by side. Enter accepts all that are ticked; a digit or typing corrects them all. The words that are in doubt only once come a screenful at a time: correct the wrong ones, and Enter accepts the rest.</source>
        <translation>تسرد «كل المشتبهات» الكلمات المشتبهة، أكثرها تكرارًا أولًا، وصورها متجاورة. يقبل Enter المختار كله، ويصحّحه كله رقمُ قراءة أو كتابةُ الصواب. أما ما اشتبه مرة واحدة فيُعرض شاشةً شاشة: صحّح الخطأ منه، ثم يقبل Enter الباقي.</translation>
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
        <source>Bookmark the page, or put a query on the word. Bookmarks and Queries lists both, and queries become comments in a Word file.</source>
        <translation>ضع علامة على الصفحة أو استفسارًا على الكلمة. تجدهما في «العلامات والاستفسارات»، وتصير الاستفسارات تعليقات في ملف Word.</translation>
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
        <source>&amp;Zones</source>
        <translation>منا&amp;طق</translation>
    </message>
    <message>
        <source>&amp;Table</source>
        <translation>&amp;جدول</translation>
    </message>
    <message>
        <source>E&amp;ngine</source>
        <translation>محرّ&amp;ك</translation>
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
        <source>R&amp;ole</source>
        <translation>الدور</translation>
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
        <source>&amp;Bookmark This Page</source>
        <translation>علامة على هذه الصفحة</translation>
    </message>
    <message>
        <source>Ne&amp;xt Bookmark</source>
        <translation>العلامة التالية</translation>
    </message>
    <message>
        <source>Boo&amp;kmarks and Queries</source>
        <translation>العلامات والاستفسارات</translation>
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
        <source>Zone &amp;Kind</source>
        <translation>نوع المنطقة</translation>
    </message>
    <message>
        <source>Zone R&amp;ole</source>
        <translation>دور المنطقة</translation>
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
        <source>&amp;Find Zones Again</source>
        <translation>إعادة كشف المناطق</translation>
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
        <source>&amp;Language of the Document</source>
        <translation>لغة المستند</translation>
    </message>
    <message>
        <source>Use the &amp;Text in PDFs</source>
        <translation>استعمال ال&amp;نص المضمَّن في ملفات PDF</translation>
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
        <source>All files</source>
        <translation>كل الملفات</translation>
    </message>
    <message>
        <source>Images, PDFs and Mirqam documents</source>
        <translation>الصور وملفات PDF ومستندات مِرقَم</translation>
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
    <message>
        <source>Back to the text</source>
        <translation>العودة إلى النص</translation>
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
        <source>All Suspects</source>
        <translation>كل المشتبهات</translation>
    </message>
    <message>
        <source>Letters</source>
        <translation>الحروف</translation>
    </message>
    <message>
        <source>Find</source>
        <translation>بحث</translation>
    </message>
    <message>
        <source>Bookmarks and Queries</source>
        <translation>العلامات والاستفسارات</translation>
    </message>
    <message>
        <source>Changes ({0})</source>
        <translation>التغييرات ({0})</translation>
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
        <source>Bookmark</source>
        <translation>علامة</translation>
    </message>
    <message>
        <source>Page Checked</source>
        <translation>الصفحة مدقّقة</translation>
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
        <source>Try the Sample Page</source>
        <translation>تجربة صفحة جاهزة</translation>
    </message>
    <message>
        <source>Recent files</source>
        <translation>الملفات الأخيرة</translation>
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
</context>
</TS>
