"""Regular expressions for the currencies that stand beside a number or in a header."""

# Unicode's currency symbols, but the cent, which is a scale too. A letter before a dollar must be
# one of these countries', since k$ and M$ are multiples.
_SYMBOLS = r"(?:US|U\$S|AU?|CA?|HK|MX|NT|NZ|R|SG?)?\$|(?:CN|JP)?¥|[£¤֏৳฿៛﷼\u20a0-\u20c0]"
_CODES = (
    "AED|ARS|AUD|BDT|BGN|BHD|BRL|CAD|CHF|CLP|CNH|CNY|COP|CZK|DKK|EGP|EUR|GBP|GHS|HKD|HRK|HUF|IDR|"
    "ILS|INR|ISK|JOD|JPY|KES|KRW|KWD|KZT|LKR|MAD|MXN|MYR|NGN|NOK|NZD|OMR|PEN|PHP|PKR|PLN|QAR|RMB|"
    "RON|RSD|RUB|SAR|SEK|SGD|THB|TND|TRY|TWD|UAH|USD|UYU|VND|XAF|XOF|ZAR"
)
_WORDS = (
    r"(?:[Kk]r|S?Fr|Rs|Rp|руб|р|грн|лв|дин)\.?|zł|Kč|Ft|lei|TL|RM|R|S/\.?|đ|円|元|원"  # noqa: RUF001
    r"|(?i:euros?|dollars?)"
)

#: A symbol or an ISO 4217 code.
SYMBOL_OR_CODE = f"(?:{_SYMBOLS}|(?i:{_CODES}))"
#: These, or a local abbreviation.
CURRENCY = f"(?:{SYMBOL_OR_CODE}|{_WORDS})"
