"""The words of balances and wishes files, as data. To teach the import another, add it here.

Unless it says otherwise, each is a regular expression for a header's words, in lower case and
parted by single spaces. "First" and "1st" are both 1.
"""

_ORDINALS = (
    "first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth thirteenth "
    "fourteenth fifteenth sixteenth seventeenth eighteenth nineteenth twentieth"
)
_CARDINALS = "one two three four five six seven eight nine ten eleven twelve"
ORDINALS = {word: n for each in (_ORDINALS, _CARDINALS) for n, word in enumerate(each.split(), 1)}
ORDINALS |= {"thirtieth": 30, "fortieth": 40, "fiftieth": 50}
TENS = {"twenty": 20, "thirty": 30, "forty": 40, "fifty": 50}

# Questions that ask who someone is, and how weak their claim is beside a plain "Initials" (0), an
# "Employee ID" (2) or an "ID" (6).
_MINE = r"^(?!.*\b(supervisor|manager|partner|spouse|middle|agree|confirm|acknowledge|sign))"
KEY_QUESTIONS = {
    rf"{_MINE}.*\b(initials|oi|ois)\b": 1,
    rf"{_MINE}.*\b(employee|emp|staff|payroll|personnel|badge) (id|number|no)\b": 3,
    r"^(alias|user|bidder id|who)$": 8,
    r"^(your |work )?(e ?mail|username)( address)?$": 16,
}
NAME_QUESTION = rf"{_MINE}.*\b(your (full )?name|who are you)\b"

# Balances
CARRIED = (
    r"\b(carr(y|ied)\w*|c[ ]?[of]|cfwd|b[ ]?f|bfwd|brought|fwd|forward\w*|roll(ed)? ?over|banked"
    r"|(prior|previous|prev|last) (year|yr)|(opening|beginning|begin|beg|starting|start|prior"
    r"|previous|prev) (\w+ )?bal\w*|(left|left over|unused|remaining) from)\b"
)
ACCRUED = r"\b(accru\w*|accr|earn\w*|entitle\w*|allowance|allot\w*|allocat\w*|granted)\b"
ONLY_HOURS = r"((annual|leave|al|vacation|vac|pto|holiday|hours|hrs|h|balance|bal|in|\d+) ?)+"
OTHER_LEAVE = r"\b(sick|sl|comp|compensatory|credit|military|personal|family)\b"
OTHER_FIGURES = (
    r"\b(rate|per(?! year| annum)|pp|period|used|taken|max\w*|cap|limit|ceiling|lose|lost"
    r"|forfeit\w*|(?<!to )date|code|plan|type|category|value|cost|notes?|comments?)\b"
)
PART_OF_THE_YEAR = r"\b(ytd|to date|so far)\b"
ABOUT_A_ROW = r"\b(type|plan|code|category|bank|description|units?|uom)\b|^(leave|benefit)$"
OTHER_UNITS = r"\b(days|weeks|shifts|minutes)\b"

# Wishes
CHOICE = r"choices?|wish(?:es)?|picks?|pref(?:erence)?s?|options?|requests?|selections?|bids?"
ALTERNATIVE = r"alternat(?:e|ive)s?|alt|back ?up|fall ?back"
STRETCH = r"priority|rank|period|block|range|vacation|leave|holiday|slot"
LINE = r"lines?|rdos?|schedule|pattern|rota"
FROM = r"from|start(?:s|ing)?|begin(?:s|ning)?|commencing"
TO = r"to|end(?:s|ing)?|until|through|thru|finish|stop|last (?:day|date)|and including"
BACK_AT_WORK = r"return(?:ing)?|back (?:at|to|on|in)|(?:day|date) back|resume"
WEEK_START = r"\bweek\b.*\b(start\w*|begin\w*|commencing|of$)"
WEEK_END = r"\bweek (\d+ )?end(s|ing)\b"
LENGTH = r"days|weeks|shifts|duration|length"
IN_ORDER = r"rank(?:ed|ing)?|in (?:\w+ )?order|order of"
_RANK = rf"({CHOICE}|rank(ing)?|priority|order|seq(uence)?)"
RANK = rf"((which|what|leave|vacation) )*{_RANK}( (of )?{_RANK})?( (no|num|nbr|number|is this))?"
ROUND = r"((which|what|bid|bidding|leave) )*(round|rnd|rd)( (no|num|number|is this.*|are you.*))?"
TIME_STAMP = (
    r"time ?stamp|completion time|(date |time )?(submitted|completed|received)( at| on| date)?"
    r"|submi(ssion|t) (date|time)( utc)?|(entry|recorded) date|created( at)?|date created"
)
# A header of only these words, beside those above, is a wish whatever its column holds.
PLAIN_WORDS = r"\d+|round|annual|al|dates?|days?|weeks?|wk|no|number|of|off|requested|your|code"
# A column that stands beside a choice, and is not one.
BESIDE_A_CHOICE = (
    r"\b(comments?|notes?|remarks?|reasons?|why|feedback|points|score|how many|(number|no) of|total"
    r"|count|length|hours|hrs|status|approved|granted|awarded|result|address|phone|birth|hire"
    r"|current|present|existing|previous|last year"
    r"|seniority|signed|signature|today|submi\w+|return\w*|(start|end|completion) time)\b"
)
# What stands under a header, in a second row, and only finishes it.
SECOND_ROW = frozenset({"hours", "date", "dates"})
# What SurveyMonkey puts there, when the question says it all.
ANSWER_KINDS = frozenset({"response", "open ended response", "date time"})
# Cells, in lower case, that mean no wish.
NO_WISH = frozenset(
    {
        "no",
        "pass",
        "skip",
        "nil",
        "no preference",
        "no choice",
        "not applicable",
        "no thanks",
        "please select",
        "select",
        "choose",
    }
)
