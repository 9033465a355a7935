"""What each hard file should give. Model-labelled from the images.

`lines` counts every line, a table's cells included; a range allows for what may fairly be read or
left, such as icons and cut-off figures. `verse`, `footnote` and `margin` count lines in those
roles. `tables` gives rows and columns. `phrases` are in reading order.
"""

EXPECTED = {
    ("bilingual-columns.pdf", 0): {
        "lines": range(70, 72),
        "phrases": ["Burn", "تصنيف الحرق", "الجهاز الدوري", "necrosis of tissues", "hypovolemic"],
    },
    ("bilingual-columns.pdf", 1): {
        "lines": range(76, 78),
        "phrases": ["مجرى الهواء", "الكفاية عن طريق الرصد", "First Aid", "Contracture"],
    },
    ("book-figures-captions.png", 0): {
        "lines": 18,
        "pictures": 2,
        "phrases": ["تزويج الف بنت", "واختفيا فى الحديقة", "عندما عاد رامو", "ملكا عادلا محبا"],
    },
    ("camera-faded-journal.jpg", 0): {
        "lines": 23,
        "phrases": ["مدام دي ستال", "ولما لمعت شرارة الثورة", "حفظ حياة كثيرين"],
    },
    ("contents-dot-leaders.png", 0): {
        "lines": 25,
        "phrases": ["غرام مميت ٨٧٣", "في فضل الاجتماع ٨٨٤", "المصادر والمراجع ٩٠٠"],
    },
    ("flatbed-borders.pdf", 0): {
        "lines": 19,
        "phrases": ["القول في فارس", "وقال ابن لهيعة", "كسرى أنوشروان"],
    },
    ("footnotes-vocalised.png", 0): {
        "lines": 23,
        "footnote": 7,
        "phrases": ["ومعه امرأته أم حرملة", "وحاطب بن الحارث", "وهو تصحيف"],
    },
    ("margin-line-numbers.tif", 0): {
        "lines": 36,
        "margin": 7,
        "footnote": 1,
        "phrases": ["ذكر الغرض من هذا الكتاب", "فأما قولنا أصول", "الى هنا حذف"],
    },
    ("newspaper-1908-four-columns.png", 0): {
        "lines": range(136, 143),
        "pictures": 2,
        "phrases": [
            "ثمرات الفنون",
            "بشرت الانباء البرقية",
            "تحت طائلة المسؤلية",
            "وفي اليوم الثاني زف",
            "ان التدنيات العارضة",
            "دولتنا العلية والتوسيعات",
        ],
    },
    ("old-dense-type.tif", 0): {
        "lines": range(24, 26),
        "phrases": ["الامر من ليس منا ولا منكم", "فأنتم أعظم الناس نصيبا"],
    },
    ("photo-contract.jpg", 0): {
        "lines": range(24, 26),
        "phrases": ["عقد بمحو قيد رهن", "السيد مصري الجنسية", "تحت رقم بتاريخ", "ومصروفات العقد"],
    },
    ("photo-dark-lowres.jpg", 0): {
        "lines": 25,
        "phrases": ["بإدارات الخدمات", "بتاريخ تحت رحلة", "لشركة طيرانكم", "قسيمة تسجيل للأمتعة"],
    },
    ("photo-form-exif-rotated.jpg", 0): {
        "lines": range(29, 31),
        "pictures": 1,
        "tables": [(18, 8)],
        "phrases": ["إدارة الموارد البشرية", "الإسم رقم الموظف", "نشاط المنشأة", "إجراءات الشركة"],
    },
    ("plain-book-page.tif", 0): {
        "lines": 21,
        "footnote": 1,
        "phrases": ["باب بيان الأسماء", "أخبرنا أبو عبد الله الحافظ", "في نسخة ابن عساكر"],
    },
    ("poetry-two-column.tif", 0): {
        "lines": 27,
        "verse": 18,
        "phrases": ["والنوائب تنجو لا ولا صحب", "يا ابن حوشب غلام كعمرو", "في كل بلدة وموضع"],
    },
    ("report-table.pdf", 0): {
        "lines": 92,
        "tables": [(18, 4)],
        "phrases": ["تقرير حالة البلاد", "غازات نفطية 641,564.8 841,346.0", "دائرة الاحصاءات"],
    },
    ("report-table.pdf", 1): {
        "lines": range(21, 24),
        "pictures": range(2),
        "phrases": ["أبرز الشركاء التجاريين", "وكما يوضح الشكل", "وجاءت السوق الهندية"],
    },
    ("screenshot-web.png", 0): {
        "lines": range(12, 14),
        "phrases": ["مجلة المقتبس", "والعرض والشخص", "بالمنطق وجها من هذا"],
    },
    ("spread-lowres-watermark.pdf", 0): {
        "pages": 2,
        "lines": 36,
        "phrases": ["ولقد صنع هذا الحب", "وكأنه مستغرق", "فأسرعت إليه فى خطوات", "دون أن يلتفت"],
    },
    ("vocalised-apparatus.tif", 0): {
        "lines": 24,
        "footnote": 9,
        "phrases": ["كسوة وكسوة ورشوة", "للنصال القصار", "سورة الزخرف"],
    },
    ("yarmouk-article.png", 0): {
        "lines": 33,
        "phrases": ["الموسوعة الحرة", "على مر تاريخ أوروبا", "ليس كل ديانات الوثنية"],
    },
}
