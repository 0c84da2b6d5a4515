"""Regular expressions for the currencies that stand beside a number or in a header."""

# Unicode's currency symbols, but the cent, which is a scale too. A letter before a dollar must be
# one of these countries', since k$ and M$ are multiples.
_SYMBOLS = (
    r"(?:US|U\$S|AU?|CA?|COL|EC|HK|J|MX|NT?|NZ|RD?|SG?|TT)?\$|(?:CN|JP)?¥|E£|[£¤֏৳฿៛﷼\u20a0-\u20c0]"
)
_CODES = (
    "AED|ARS|AUD|BDT|BGN|BHD|BRL|CAD|CHF|CLP|CNH|CNY|COP|CZK|DKK|EGP|EUR|GBP|GHS|HKD|HRK|HUF|IDR|"
    "ILS|INR|ISK|JOD|JPY|KES|KRW|KWD|KZT|LKR|MAD|MXN|MYR|NGN|NOK|NZD|OMR|PEN|PHP|PKR|PLN|QAR|RMB|"
    "RON|RSD|RUB|SAR|SEK|SGD|THB|TND|TRY|TWD|UAH|USD|UYU|VND|XAF|XOF|ZAR"
)
# These count only in capitals, since some are words too. ALL and TOP are left out for that reason.
_RARER_CODES = (
    "AFN|AMD|ANG|AOA|AWG|AZN|BAM|BBD|BIF|BMD|BND|BOB|BSD|BTC|BTN|BWP|BYN|BZD|CDF|CRC|CUP|CVE|DEM|"
    "DJF|DOP|DZD|ERN|ETB|FJD|FKP|GEL|GIP|GMD|GNF|GTQ|GYD|HNL|HTG|IQD|IRR|JMD|KGS|KHR|KMF|KPW|KYD|"
    "LAK|LBP|LRD|LSL|LYD|MDL|MGA|MKD|MMK|MNT|MOP|MRU|MUR|MVR|MWK|MZN|NAD|NIO|NPR|PAB|PGK|PYG|RWF|"
    "SBD|SCR|SDG|SHP|SLE|SOS|SRD|SSP|STN|SYP|SZL|TJS|TMT|TTD|TZS|UGX|UZS|VES|VUV|WST|XCD|XPF|YER|"
    "ZMW|ZWG"
)
_WORDS = (
    rf"{_RARER_CODES}|[KTU]S[Hh]|Ksh|F ?CFA|(?:Bs|Gs|din|ден)\.?|kn|Lekë|د\.إ\.?|ر\.س\.?|"
    r"(?:[Kk]r|S?Fr|Rs|Rp|руб|р|грн|лв|дин)\.?|zł|Kč|Ft|lei|TL|RM|R|S/\.?|đ|円|元|원"  # noqa: RUF001
    r"|(?i:euros?|dollars?)"
)

#: A symbol or an ISO 4217 code.
SYMBOL_OR_CODE = f"(?:{_SYMBOLS}|(?i:{_CODES}))"
#: These, or a local abbreviation.
CURRENCY = f"(?:{SYMBOL_OR_CODE}|{_WORDS})"
