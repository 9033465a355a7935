<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE TS>
<TS version="2.1" language="ar">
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
        <source>Right-to-left paragraphs, headings, tables and pictures, for editing.</source>
        <translation>فقرات وعناوين وجداول وصور من اليمين إلى اليسار، قابلة للتحرير.</translation>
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
        <source>Paragraphs run on across pages, and footnotes are tied to their marks. Running heads are left out, and page numbers become markers.</source>
        <translation>تتصل الفقرات عبر الصفحات، وتُربط الحواشي بعلاماتها. وتُحذف رؤوس الصفحات، وتصير أرقامها علامات في المتن.</translation>
    </message>
    <message>
        <source>Pages that are not read yet, and will have no text: {0}</source>
        <translation>صفحات لم تُقرأ بعد، وستخلو من النص: {0}</translation>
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
</TS>
