"""Every spelling that the import knows, as data. To teach it another, add it here."""

# For each field, its headers from the strongest claim to the weakest. Those within one string
# have an equal claim. Case, spaces, accents and punctuation do not count, and "#" reads as "no".
HEADERS: dict[str, tuple[str, ...]] = {
    "initials": (
        "initials, init, inits, OI, OIs, operating initials, op initials, op init, oper init,"
        "operator initials, controller initials, employee initials, user initials",
        "employee id, employee number, employee no, employee num, employee nbr, emp id, emp no,"
        "emp number, emp num, emp nbr, empl id, empl no, staff id, staff number, staff no,"
        "personnel number, payroll number, payroll no, file number, file no, pilot id,"
        "associate id, associate number, EE id, EE no",
        "badge, badge number, badge no, emp, initial",
        "id, id number, id no",
        "worker id, PERNR, WID, employee key, payroll, personnel",
        "clock number, clock, user id, login, serial number, service number, shield, EID, UIN",
    ),
    "name": (
        "name",
        "full name, name_lf, name_fl, names, employee name, emp name, controller name,"
        "member name, pilot name, staff name, user name, last first, name last first,"
        "last name first name, first last, first and last name, associate name,"
        "firefighter name, officer name, nurse name",
        "employee, controller, pilot, person, bidder",
        "worker, staff, staff member, member, team member, associate, colleague, crew member,"
        "officer, firefighter, nurse, driver, operator, teacher, agent, incumbent, technician,"
        "flight attendant, name full, surname and initials, surname initials",
    ),
    "first_name": (
        "first name, first, given name, given names, forename, fname, name first",
        "forenames, first names, christian name, given, first nm",
        "other names, preferred first name",
    ),
    "last_name": ("last name, last, surname, family name, lname, name last", "family, last nm"),
    "suffix": ("suffix, name suffix, sfx, suf, suff, generation, Jr/Sr",),
    "area": (
        "area code, area id, area no, base code",
        "area",
        "base, domicile, work area, bid area, area of specialization, crew base, assigned area,"
        "area assigned",
        "bidding area, home base, home area, specialty area, area of specialty, bid group,"
        "bidding group, bid unit, bid location, seniority area, seniority group, vacation group",
    ),
    "area_name": ("area name, area label, area description, base name",),
    "crew": ("crew, crew number, crew no, crew id",),
    "user_type": ("user type", "type, status, employee type, controller type"),
    "cumulative_bu_date": (
        "cumulative BU date, cumulative NATCA BU date, cumulative NATCA BU, cumulative BU,"
        "cumulative NATCA date, cumulative NATCA, cumulative date, cum BU date, cum BU,"
        "cum NATCA BU date, cum NATCA BU, cumulative NATCA bargaining unit date,"
        "cumulative bargaining unit date, NATCA cumulative BU date, NATCA cumulative date",
        "seniority date, sen date, date of seniority, seniority dt",
    ),
    "hire_date": ("hire date, date of hire, date hired, hired, DOH, hire dt",),
    "service_date": ("service date, date of service, svc date, continuous service, CSD, NCS date",),
    "start_date": (
        "start date, date started, started, start, starting date, appointed, date appointed,"
        "appointment date, date of appointment, appt date, joined, date joined, join date,"
        "joining date, date of joining, DOJ, employment date, date of employment, date employed,"
        "employed, employed since, entry, entry date, date of entry, commenced,"
        "commencement date, date commenced, engaged, date of engagement, hired on, hire,"
        "sworn, sworn date, date sworn, first day of work",
    ),
    "rehire_date": ("rehire date, rehired, date rehired, date of rehire",),
    "bu_date": (
        "BU date, NATCA BU date, NATCA date, NATCA BU, bargaining unit date,"
        "NATCA bargaining unit date",
    ),
    "eod_date": (
        "EOD date, EOD, EOD/FAA date, EOD/FAA, FAA EOD, FAA EOD date, FAA date, entry on duty,"
        "entry on duty date, entered on duty",
    ),
    "scd_date": ("SCD date, SCD, service computation date, service comp date",),
    "lottery": ("lottery, lottery value, lottery number, lottery no, lotto",),
    "rank": (
        "rank, rank no, rank number, ranking, sen, sen no, sen num, sen nbr, sen number,"
        "seniority no, seniority num, seniority number, seniority order, system seniority",
    ),
    "excluded_from_bidding": (
        "excluded from bidding, excluded, exclude, exclude from bidding, excluded from bid",
    ),
    "can_bid": ("can bid, may bid, eligible to bid",),
}

_PERSON = (
    "(employee|empl?|ee|staff|personnel|person|pers|payroll|worker|assoc|associate|officer|member"
    "|(team|crew|staff)member|colleague|operator|driver|nurse|teacher|agent|firefighter|incumbent)"
)
_DATE = "(date|dt)"
_ADJUSTED = "(adj|adjusted|original|orig)"
_NUMBER = "(id|identifier|identification|code|no|num|nbr|nr|number|ref|reference){1,2}"

# Headers that people qualify in too many ways to list, such as "Union Seniority Date": a regular
# expression for their letters and digits, and the spelling above that they count as.
HEADER_PATTERNS = {
    r".*rank": "rank",
    r".*(seniority|sen)(no|num|nbr|number)": "seniority number",
    r"(employee|emp|member|legal)firstname": "first name",
    r"(employee|emp|member|legal)lastname": "last name",
    r"(natca)?cum.*(natca|bu|bue|unit)(seniority)?(date|dt)?": "cumulative BU date",
    r"(natca)?(bu|bue|bargainingunit)(date|dt)|natca(bue|bargainingunit)": "BU date",
    rf".*(seniority|sen|snr)(start|eff|effective|{_ADJUSTED})?{_DATE}{_ADJUSTED}?": (
        "seniority date"
    ),
    r"(?!hire).*rehire(date|dt)": "rehire date",
    rf".*(hire{_DATE}|dateofhire)": "hire date",
    rf"hiring{_DATE}|dateofhiring|{_ADJUSTED}hire|hire{_DATE}{_ADJUSTED}": "start date",
    r"(adj|adjusted|company|continuous|cont|credited|net|in)+(service|svc)(start)?(date|dt)"
    r"|(service|svc)((start|entry)(date)?|dt)|dateofcontinuousservice": "service date",
    rf"(employment|employee|company|original|orig)(start{_DATE}?|since)|start{_DATE}"
    r"|(dateof)?(entry|entered)(into)?service|dateof(first|original)appointment": "start date",
    r"(bid|bidding|work|home|assigned)area(code|id|no|name)|areaofassignment": "bidding area",
    rf"{_PERSON}{_NUMBER}": "worker id",
    rf"(badge|clock|timeclock|card|member|file|shield|star|id|identification){_NUMBER}"
    rf"|(works|pay|roll|unique|workday|sap){_NUMBER}|idbadge"
    rf"|{_PERSON}(badge|clock|file)({_NUMBER})?": "clock number",
    rf"({_PERSON}|legal|preferred|display)s?(full|legal|display)*(name|nm)(lastfirst|firstlast)?"
    rf"|{_PERSON}lastfirst"
    rf"|(full)?nameof{_PERSON}|fulllegalname|your(full)?name"
    r"|(last|sur)(name)?(and)?(first|fore|given)(name)?(mi|middle)?": "worker",
    rf"({_PERSON}|legal|legalname)(first|given|fore)name"
    r"|first(name)?(and)?m(i|iddle(name)?)": "forenames",
    rf"({_PERSON}|legal|legalname)(last|family|sur)name": "family",
    rf"({_PERSON}|legal|legalname|lastname|title|generation(al)?)suffix": "suffix",
}

# What a header holds, if its column is worth a warning or a hint: regular expressions, as above.
KEY_LIKE = r"(id|no|num|nbr|number|code|ref|key|login|username|nr)$|^[ep]in$"
AREA_LIKE = (
    r"(home|work|assigned|primary|current|duty|org|business|cost|supervisory|base|area)?"
    r"(department|dept|division|div|location|loc|station|site|unit|section|facility|branch|ward"
    r"|depot|garage|plant|shop|store|district|region|bureau|battalion|precinct|office|group|team"
    r"|center|centre|organi[sz]ation|sector|specialty|terminal|building|school|yard|zone|hub){1,2}"
    r"(name|code|id|no|number|desc|descr|description)?|.+area"
)
SENIORITY_LIKE = r"sen(i|o)|snr|servic|svc|adj|continu|credit|tenure|union|barg|anniv|orig"
LATEST_HIRE = r"last|latest|recent|current|rehire"
NARROW_SENIORITY = r"class|dep(t|art)|job|position|rank|grade|title|shift|craft|seat|role|div"
OTHER_DATES = (
    r"birth|born|dob|bday|^age|expir|renew|review|due|medical|physical|train|cert|licen|probation"
    r"|updat|modif|print|report|export|^asof|rundate|timestamp|signed|paid|pay|next|bid|window|end"
)
STATUS_HEADERS = r"stat|active|employed|current|type|reason|action|remark|note|comment"
STAYING_HEADERS = r"^(is|still|currently)?(active|employed|current)(employee|flag|yn|status)?$"
LEAVING_HEADERS = (
    r"^(?!.*(elig|plan))(.*(terminat|separat|resign|retire|leaver|leaving|deceased|inactive)"
    r"|(date(of)?)?(term|termed|sep|left|exit|departure|departed|quit|leave|death|layoff|finish)"
    r"(date|dt|on|reason)?$|dot$|dateout$"
    r"|lastday|last(date)?(worked|employed)|(employment|service|contract|job)?end(date|dt)"
    r"|(employment|service|contract)end|endof(employment|service|contract))"
)

USER_TYPES = {"R-DEV": "Dev-R", "D-DEV": "Dev-D"}

# Cell values, in lower case.
YES = frozenset({"yes", "y", "true", "t", "1", "1.0", "x", "✓", "✔"})
NO = frozenset({"no", "n", "false", "f", "0", "0.0"})
NOTHING = frozenset({"n/a", "#n/a", "n.a."})  # as is any run of dots, dashes or question marks
NO_DATE_OR_NUMBER = frozenset({"na", "none", "null", "tbd", "unknown"})
VACANCIES = frozenset({"vacant", "vacancy", "unfilled", "tbd"})  # in place of a name
DITTO_MARKS = frozenset(
    {
        '"',
        "''",
        "\u201d",
        "\u201c",
        "\u3003",
        "\u2033",
        '-"-',
        "ditto",
        "Ditto",
        "DITTO",
        "do.",
        "-do-",
        "-DO-",
        ",,",
        "same as above",
        "Same as above",
    }
)
SUFFIXES = frozenset({"jr", "sr", "jnr", "snr", "ii", "iii", "iv"})
LEAVER_CODES = frozenset({"T", "I", "R", "TRM", "TERM", "SEP", "RET"})  # as a status
LEAVER_WORDS = (
    r"terminated?|termed|separated|retired|retiree|resigned|deceased|inactive|dismissed|discharged"
    r"|withdrawn|quit|leavers?|left|former|ex-employee|laid off|no longer|not active"
    r"|transferred out|ex employee|(?:in|non)[- ]active|not employed|deactivated|fired|furloughed"
    r"|^(?:termination|resignation|retirement|separation|ended)$"
)

MONTHS = (
    *("january", "february", "march", "april", "may", "june", "july"),
    *("august", "september", "october", "november", "december"),
)

# How a line that is not a person begins, as regular expressions.
TOTAL_LABELS = r"(\w+ ){0,2}(sub-?)?totals?( \w+){0,2}|(\w+ )?(head)?count|sum|average|people"
HEADINGS = r"area \w+|\w+ area|crew \w{1,2}|seniority .*"
NOTE_OPENINGS = (
    r"as of|(last )?(updated|revised|modified)|printed|generated|exported|effective|posted"
    r"|(prepared|approved|compiled|certified) by|page \d+|notes?|source|legend|confidential"
    r"|end of|continued|vacant|please|questions|(sub-?|grand )?totals?"
)
